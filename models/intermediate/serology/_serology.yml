models:
  - name: int_assays
    description: One row for each assay with rules for classing, from study.yml over PHE's.
    data_tests:
      - unique_key: {arguments: {columns: [assay]}}

  - name: int_assay_validation_rows
    description: Each row of assay_validation with its status.

  - name: int_assay_panels
    description: >
      The validation panels in use, with equivocal results classed by the assay's rule.

  - name: int_assay_panel_totals
    description: >
      The panels of each assay summed by time since onset, and under `all` those that adjust.

  - name: int_assay_accuracy
    description: >
      The right and wrong results that stand for each sensitivity and specificity. A stated value
      wins over panels.
    data_tests:
      - unique_key: {arguments: {columns: [assay, measure]}}

  - name: int_serology_collections
    description: One row for each collection, with its settings.
    data_tests:
      - unique_key: {arguments: {columns: [collection]}}

  - name: int_serology_sample_rows
    description: Each row of serology_samples with its class and its status.

  - name: int_serology_count_rows
    description: Each row of serology_counts with its status.

  - name: int_serology_age_groups
    description: >
      The age groups of each collection, which are its own, those of the settings, or decades.

  - name: int_serology_cells
    description: >
      Samples and counts together, by day, period and factors. An unknown level is null.

  - name: int_serology_groups
    description: The counts that are adjusted one by one, by region and by each other factor.

  - name: int_serology_odds_cells
    description: >
      Counts by ethnicity, region and age group over a whole collection, with its reference
      levels.

  - name: int_serology_designs
    description: >
      One row for each collection, with the factors on which it can be poststratified.

  - name: int_serology_population
    description: The population that each collection stands for, by region, age group and sex.

  - name: int_serology_windows
    description: One row for each window in which a collection and assay get weighted estimates.
    data_tests:
      - unique_key: {arguments: {columns: [fit]}}

  - name: int_serology_window_cells
    description: >
      Every population cell of each window, with its samples. An empty cell has zeros.

  - name: int_serology_findings
    description: Findings about assays, and about weighting the collections.

  - name: int_serology_comparisons
    description: This source's rows of source_comparison.

  - name: int_serology_last_day
    description: One row, with the last day of this source's data.

  - name: int_serology_window_samples
    description: >
      Each window's samples in the cells that the population has, with their declared factors.

  - name: int_serology_design_cells
    description: >
      For samples with a sampling design, the weighted samples of each cluster and domain in each
      window.

  - name: int_serology_design_findings
    description: >
      Findings on the sampling design, on the defaults in use, and on a population at odds with
      the samples.

  - name: int_serology_results
    description: Each sample and each row of counts, with its ages and its reading.

  - name: int_serology_plan
    description: The further analyses that are asked for, and what stands in the way of any.

  - name: int_serology_trend_samples
    description: The cells of the trend's fits.
