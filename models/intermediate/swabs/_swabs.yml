models:
  - name: int_swab_design
    description: >
      One row that says which input the swabs come from, and which factors both it and the
      population have.

  - name: int_swab_dates
    description: >
      One row for each date on which there are swabs, marked where it lies outside the settings or
      strays far from the rest.

  - name: int_visit_repeats
    description: The visit rows that another row with the same ID replaces or contradicts.

  - name: int_visit_rows
    description: Each row of visits with its called result and its status.

  - name: int_swab_count_rows
    description: Each row of swab_counts with its middle day and its status.

  - name: int_households
    description: >
      One row for each member of each household, with what the household shows of itself.

  - name: int_visit_answers
    description: >
      Each real visit, voids included, with gaps in its answers filled from the same person,
      and with what its household shows of itself.

  - name: int_visits
    description: >
      The visit table: one row for each eligible swab. It holds person-level rows.
    columns:
      - name: stratum
        description: The region, or its boosted part.
      - name: is_boosted
        description: Whether the visit was in a boosted district that the population has apart.
      - name: is_positive
        description: The stated result, or else whether N or ORF1ab was detected.
      - name: symptoms_around
        description: >
          Symptoms at this visit, the one before or the one after; null where none has an answer.
      - name: evidence
        description: For positives, high, moderate, low or unknown. Null for negatives.
      - name: lives_with_17_24
        description: >
          Whether another member of the household is aged 17 to 24; null without households.
      - name: cluster
        description: A number shared by a household, or else by a participant's visits.

  - name: int_swab_age_groups
    description: One row for each age group of the swab models.

  - name: int_swab_population
    description: >
      The population by stratum, age group, sex and ethnicity. A factor that is left out is `all`.
    data_tests:
      - unique_key: {arguments: {columns: [stratum, age_group, sex, ethnicity]}}

  - name: int_swab_cells
    description: >
      Swabs and positives by day, stratum, age group and sex.

  - name: int_swab_plan
    description: One row for each analysis asked for, with whether the study has what it needs.
    data_tests:
      - unique_key: {arguments: {columns: [analysis]}}

  - name: int_swab_outcomes
    description: >
      One row for each swab in each dataset that the plan uses, with its cluster and outcome.
      Empty for counts.

  - name: int_swab_dataset_cells
    description: The cells of each dataset that the plan uses.

  - name: int_visit_levels
    description: Each eligible visit with its answers as the levels of factors.

  - name: int_risk_visits
    description: The visits at ages 16 to 74 in the window for risk factors.

  - name: int_risk_trend_swabs
    description: One row for each swab, factor and age split of risk_trends.
