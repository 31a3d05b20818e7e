# The one definition of these inputs: the reader, `episurvey init` and the staging models all use it.
models:
  - name: raw_visits
    description: One row for each visit, as text.
    config:
      meta:
        requires: [visit_date, age, region, result or ct_n ct_s ct_orf1ab]
    columns:
      - name: visit_id
        description: >
          Identifies the visit. A later file's row with the same ID corrects an earlier one.
        config: {meta: {type: id}}
      - name: participant_id
        description: Links a person's visits. Without it each visit stands alone.
        config: {meta: {type: id}}
      - name: household_id
        description: Links the people who live together.
        config: {meta: {type: id}}
      - name: visit_date
        description: The day of the swab.
        config: {meta: {type: date, needs_value: true}}
      - name: age
        description: Years at the visit.
        config: {meta: {type: age, minimum: 0, maximum: 120}}
      - name: sex
        description: One of the population's sexes.
        config: {meta: {type: word, vocabulary: sex}}
      - name: region
        description: One of the population's regions.
        config: {meta: {type: place, vocabulary: region}}
      - name: local_authority
        description: The district, which decides whether the area is boosted.
        config: {meta: {type: place}}
      - name: result
        description: Positive, negative, void or pending. It wins over the Ct values.
        config: {meta: {type: choice, vocabulary: swab_result}}
      - name: ct_n
        description: Ct value of the N gene; empty or 0 where not detected.
        config: {meta: {type: number, vocabulary: ct, minimum: 0, maximum: 60}}
      - name: ct_s
        description: Ct value of the S gene; empty or 0 where not detected.
        config: {meta: {type: number, vocabulary: ct, minimum: 0, maximum: 60}}
      - name: ct_orf1ab
        description: Ct value of ORF1ab; empty or 0 where not detected.
        config: {meta: {type: number, vocabulary: ct, minimum: 0, maximum: 60}}
      - name: symptoms
        description: Whether any symptom was reported at this visit.
        config: {meta: {type: boolean, vocabulary: yes_no}}
      - name: work_location
        description: One of home, outside_home, both and not_applicable.
        config: {meta: {type: choice, vocabulary: work_location}}
      - name: patient_facing
        description: Whether the job involves contact with patients.
        config: {meta: {type: boolean, vocabulary: yes_no}}
      - name: resident_facing
        description: Whether the job involves contact with care-home residents.
        config: {meta: {type: boolean, vocabulary: yes_no}}
      - name: ethnicity
        description: The ethnic group, in the study's own words.
        config: {meta: {type: word}}
      - name: household_size
        description: People in the household. Derived from household_id where empty.
        config: {meta: {type: integer, minimum: 1, maximum: 1000}}
      - name: n_children
        description: People under 16 in the household. Derived from household_id where empty.
        config: {meta: {type: integer, minimum: 0, maximum: 1000}}
      - name: contact_hospital
        description: Recent contact with a hospital, as no, self or household.
        config: {meta: {type: choice, vocabulary: contact}}
      - name: contact_carehome
        description: Recent contact with a care home, as no, self or household.
        config: {meta: {type: choice, vocabulary: contact}}

  - name: raw_swab_counts
    description: One row for each cell of counted swabs, as text. Rows for one cell add up.
    config:
      meta:
        requires: [date, n_tested, n_positive]
    columns:
      - name: date
        description: The day of the swabs, or the first day of their span.
        config: {meta: {type: date, needs_value: true}}
      - name: n_tested
        description: Swabs with a positive or negative result.
        config: {meta: {type: integer, minimum: 0, maximum: 2000000000, needs_value: true}}
      - name: n_positive
        description: Positive swabs.
        config: {meta: {type: integer, minimum: 0, maximum: 2000000000, needs_value: true}}
      - name: region
        description: One of the population's regions. Taken from the district where empty.
        config: {meta: {type: place, vocabulary: region}}
      - name: local_authority
        description: The district.
        config: {meta: {type: place}}
      - name: age_group
        description: Such as 17-24 or 70+. These become the model's age groups.
        config: {meta: {type: age_group}}
      - name: sex
        description: One of the population's sexes.
        config: {meta: {type: word, vocabulary: sex}}
      - name: span_days
        description: >
          Days that the row covers. It is dated at the middle one, or the earlier of two.
        config: {meta: {type: integer, minimum: 1, maximum: 366}}
