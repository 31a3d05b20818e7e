models:
  - name: raw_serology_samples
    description: One row for each blood sample, as text.
    config:
      meta:
        requires: [assay, sample_date, result or value]
    columns:
      - name: sample_id
        description: >
          Identifies the sample. A later file's row with the same ID and assay corrects an earlier
          one.
        config: {meta: {type: id}}
      - name: sample_date
        description: The day of the sample.
        config: {meta: {type: date, needs_value: true}}
      - name: period
        description: A round of sampling. Without it, samples are grouped by week.
        config: {meta: {type: place}}
      - name: result
        description: Positive, equivocal, negative or void. It wins over the value.
        config: {meta: {type: choice, vocabulary: serology_result}}
      - name: value
        description: The assay's reading, which may be a bound such as <0.15 or >8.0.
        config: {meta: {type: reading, minimum: -1000, maximum: 1000000000}}
      - name: age
        description: Years at the sample.
        config: {meta: {type: age, minimum: 0, maximum: 120}}
      - name: collection
        description: The source of the samples, such as blood donors. Each is analysed apart.
        config: {meta: {type: word}}
      - name: assay
        description: The assay's name.
        config: {meta: {type: word, needs_value: true}}
      - name: region
        description: The region.
        config: {meta: {type: place, vocabulary: region}}
      - name: nhs_region
        description: The region in the population's second geography, where region is not given.
        config: {meta: {type: place, vocabulary: region}}
      - name: age_group
        description: Such as 17-29 or 70+.
        config: {meta: {type: age_group}}
      - name: sex
        description: The sex.
        config: {meta: {type: word, vocabulary: sex}}
      - name: ethnicity
        description: The ethnic group, in the study's own words.
        config: {meta: {type: word}}

  - name: raw_serology_counts
    description: One row for each cell of counted samples, as text.
    config:
      meta:
        requires: [assay, start_date, end_date, n_positive, n_negative]
    columns:
      - name: start_date
        description: The first day of sampling.
        config: {meta: {type: date, needs_value: true}}
      - name: end_date
        description: The last day of sampling.
        config: {meta: {type: date, needs_value: true}}
      - name: n_positive
        description: Positive results.
        config: {meta: {type: integer, minimum: 0, maximum: 2000000000, needs_value: true}}
      - name: n_equivocal
        description: Equivocal results.
        config: {meta: {type: integer, minimum: 0, maximum: 2000000000}}
      - name: n_negative
        description: Negative results.
        config: {meta: {type: integer, minimum: 0, maximum: 2000000000, needs_value: true}}
      - name: collection
        description: The source of the samples, such as blood donors. Each is analysed apart.
        config: {meta: {type: word}}
      - name: assay
        description: The assay's name.
        config: {meta: {type: word, needs_value: true}}
      - name: region
        description: The region.
        config: {meta: {type: place, vocabulary: region}}
      - name: nhs_region
        description: The region in the population's second geography, where region is not given.
        config: {meta: {type: place, vocabulary: region}}
      - name: age_group
        description: Such as 17-29 or 70+.
        config: {meta: {type: age_group}}
      - name: sex
        description: The sex.
        config: {meta: {type: word, vocabulary: sex}}
      - name: ethnicity
        description: The ethnic group, in the study's own words.
        config: {meta: {type: word}}

  - name: raw_assay_validation
    description: >
      One row for each panel of sera of known status, as text. PHE's panels serve for any of its
      three assays that this lacks.
    config:
      meta:
        requires: [assay, truth, n_positive, n_negative]
    columns:
      - name: assay
        description: The assay's name.
        config: {meta: {type: word, needs_value: true}}
      - name: truth
        description: Infected or uninfected.
        config: {meta: {type: choice, vocabulary: truth, needs_value: true}}
      - name: n_positive
        description: Positive results.
        config: {meta: {type: integer, minimum: 0, maximum: 2000000000, needs_value: true}}
      - name: n_equivocal
        description: Equivocal results.
        config: {meta: {type: integer, minimum: 0, maximum: 2000000000}}
      - name: n_negative
        description: Negative results.
        config: {meta: {type: integer, minimum: 0, maximum: 2000000000, needs_value: true}}
      - name: since_onset
        description: Time since onset, in the study's own words.
        config: {meta: {type: place}}
      - name: used_for_adjustment
        description: Whether the panel counts towards the adjustment. The default is yes.
        config: {meta: {type: boolean, vocabulary: yes_no}}
