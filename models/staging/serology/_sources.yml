# The one definition of these inputs: the reader, `episurvey init` and the parsing of values use it.
sources:
  - name: serology
    description: The serosurveys' files.
    schema: raw
    loader: episurvey
    tables:
      - name: serology_samples
        description: One row for each blood sample, as text.
        config:
          meta:
            requires: [assay, sample_date, result or value]
            declares: [factors]
        columns:
          - name: sample_id
            description: >
              Identifies the sample. A later file's row with the same ID and assay corrects an earlier
              one.
            config: {meta: {type: id}}
          - name: sample_date
            description: The day of the sample.
            config:
              meta:
                type: date
                needs_value: true
                also_called: [date, collection_date, blood_date, fecha, data, datum]
          - name: period
            description: A round of sampling. Without it, samples are grouped by week.
            config: {meta: {type: place}}
          - name: result
            description: Positive, equivocal, negative or void. It wins over the value.
            config:
              meta:
                type: choice
                vocabulary: result
                also_called: [test_result, resultado, resultat, ergebnis, esito]
          - name: value
            description: The assay's reading, which may be a bound such as <0.15 or >8.0.
            config:
              meta:
                type: reading
                minimum: -1000
                maximum: 1000000000
                also_called: [reading, titre, titer, od_ratio, index]
          - name: age
            description: Years at the sample.
            config:
              meta:
                type: age
                minimum: 0
                maximum: 120
                also_called: [age_years, age_at_visit, edad, idade, alter, eta]
          - name: collection
            description: The source of the samples, such as blood donors. Each is analysed apart.
            config: {meta: {type: word}}
          - name: assay
            description: The assay's name.
            config: {meta: {type: word, needs_value: true}}
          - name: region
            description: The region.
            config:
              meta:
                type: place
                vocabulary: region
                also_called: [site, state, province, canton, area, location, geo, provincia,
                  estado, regiao, regione, bundesland, denominazione_regione]
          - name: nhs_region
            description: The region in the population's second geography, where region is not given.
            config: {meta: {type: place, vocabulary: region}}
          - name: local_authority
            description: The district, for local estimates.
            config: {meta: {type: place}}
          - name: age_group
            description: Such as 17-29 or 70+.
            config: {meta: {type: age_group}}
          - name: sex
            description: The sex.
            config:
              meta:
                type: word
                vocabulary: sex
                also_called: [gender, sexo, sexe, geschlecht, sesso]
          - name: ethnicity
            description: The ethnic group, in the study's own words.
            config: {meta: {type: word}}
          - name: survey_weight
            description: The sampling weight. Zero leaves the row out of the design-based estimates.
            config: {meta: {type: number, minimum: 0, maximum: 1000000000}}
          - name: survey_cluster
            description: The first-stage sampling unit, within its stratum.
            config: {meta: {type: id}}
          - name: survey_stratum
            description: The stratum of the sampling design.
            config: {meta: {type: id}}

      - name: serology_counts
        description: One row for each cell of counted samples, as text.
        config:
          meta:
            requires: [assay, start_date, end_date, n_positive, n_negative or n_tested]
            settings: [has_totals]
            counted:
              apart: [collection, assay, start_date, end_date]
              measures: [n_positive, n_negative]
            declares: [factors]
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
          - name: n_tested
            description: All the results, in place of n_negative.
            config:
              meta:
                type: integer
                minimum: 0
                maximum: 2000000000
                needs_value: true
                instead_of: n_negative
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
          - name: local_authority
            description: The district, for local estimates.
            config: {meta: {type: place}}
          - name: age_group
            description: Such as 17-29 or 70+.
            config: {meta: {type: age_group}}
          - name: sex
            description: The sex.
            config: {meta: {type: word, vocabulary: sex}}
          - name: ethnicity
            description: The ethnic group, in the study's own words.
            config: {meta: {type: word}}

      - name: assay_validation
        description: >
          One row for each panel of sera of known status, as text. PHE's panels serve for any of its
          three assays that this lacks.
        config:
          meta:
            requires: [assay, truth, n_positive, n_negative]
            settings: [has_totals]
            counted:
              apart: [assay, truth, used_for_adjustment]
              measures: [n_positive, n_negative]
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

      - name: assays
        description: One row for each assay that study.yml describes.

      - name: collections
        description: The settings of each collection that study.yml names; under null, the rest's.
