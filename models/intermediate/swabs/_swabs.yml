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
      - name: sampling_unit
        description: A number shared by a survey_cluster, or else the cluster.

  - name: int_swab_age_groups
    description: One row for each age group of the swab models.

  - name: int_swab_population
    description: >
      The population by stratum, age group, sex, ethnicity and declared factors. One of the first
      four that is left out is `all`.
    data_tests:
      - holds: {arguments: {condition: population > 0}}

  - name: int_swab_cells
    description: >
      Swabs and positives by day, stratum, age group, sex and declared columns.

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

  - name: int_swab_findings
    description: Findings about whether the swabs and the population can be fitted together.

  - name: int_analysis_findings
    description: Findings about the swab analyses and covariates that are left out.

  - name: int_boosted_area_rows
    description: Each row of boosted_areas with its status.

  - name: int_boosted_districts
    description: >
      One row for each boosted district, with its stratum where the population has it apart.
    data_tests:
      - unique_key: {arguments: {columns: [district]}}

  - name: int_swab_comparisons
    description: This source's rows of source_comparison.

  - name: int_swab_last_day
    description: One row, with the last day of this source's data.

  - name: int_swab_model_findings
    description: Findings about the factors and the size of the study's own models.

  - name: int_swab_design_cells
    description: >
      For visits with a sampling design or periods, the weighted swabs of each cluster and domain
      in each period.

  - name: int_swab_file_findings
    description: >
      Findings on values that may mean something else, on the defaults in use, and on the sampling
      design.

  - name: int_swab_delay_findings
    description: Whether the newest days still lack many of their results.

  - name: int_pathogens
    description: >
      The pathogens that the swabs or study.yml name, with SARS-CoV-2 first. Most studies name
      none.

  - name: int_used_visits
    description: >
      Each visit with a valid result for any pathogen. `is_positive` is the first pathogen's.

  - name: int_pathogen_cells
    description: Each pathogen's swabs, counted in cells.

  - name: int_variant_count_rows
    description: Each row of variant_counts, with its status.

  - name: int_variant_cells
    description: Sequences by day, region and variant, after grouping and pooling.

  - name: int_pathogen_findings
    description: Findings on the pathogens and their variants.
