models:
  - name: seroprevalence
    description: >
      Observed and adjusted seroprevalence by region and period. A period is the samples'
      `period`, or else their week, or the dates of a count. Counts have an `all` row only where
      all their regions share the dates.
    config: {meta: {checks: [ordered_limits]}}
    data_tests:
      - unique_key: {arguments: {columns: [collection, assay, region, start_date, end_date]}}
      - ordered_interval: {arguments: {minimum: 0, maximum: 1}}
      - relationships:
          arguments: {column_name: assay, to: ref('int_serology_cells'), field: assay}
    columns:
      - name: collection
        data_type: varchar
        description: '{{ doc("collection") }}'
      - name: assay
        data_type: varchar
        description: '{{ doc("assay") }}'
      - name: region
        data_type: varchar
        description: '{{ doc("region") }}'
      - name: start_date
        data_type: date
        description: The first day of the period.
      - name: end_date
        data_type: date
        description: The last day of the period.
      - name: n_tested
        data_type: bigint
        description: Samples with a result.
      - name: n_positive
        data_type: bigint
        description: Those that count as positive under the assay's rule for equivocal results.
      - name: observed
        data_type: double
        description: Positives over samples.
      - name: observed_lower
        data_type: double
        description: >
          Its lower Clopper-Pearson 95% limit.
      - name: observed_upper
        data_type: double
        description: >
          Its upper Clopper-Pearson 95% limit.
      - name: estimate
        data_type: double
        description: >
          The posterior median, adjusted for sensitivity and specificity. It is not weighted.
      - name: lower
        data_type: double
        description: '{{ doc("lower") }}'
      - name: upper
        data_type: double
        description: '{{ doc("upper") }}'
      - name: note
        data_type: varchar
        description: >
          Set where the observed share lies outside what the assay should give, so that the
          estimate leans on its validation data.

  - name: seroprevalence_by_group
    description: >
      The same by age group, sex and ethnicity in each period; and by those and region over the
      whole collection.
    config: {meta: {checks: [ordered_limits]}}
    data_tests:
      - unique_key: {arguments: {columns: [collection, assay, start_date, end_date, factor, level]}}
      - ordered_interval: {arguments: {minimum: 0, maximum: 1}}
    columns:
      - name: collection
        data_type: varchar
        description: '{{ doc("collection") }}'
      - name: assay
        data_type: varchar
        description: '{{ doc("assay") }}'
      - name: start_date
        data_type: date
        description: The first day of the period.
      - name: end_date
        data_type: date
        description: The last day of the period.
      - name: factor
        data_type: varchar
        description: '{{ doc("factor") }}'
      - name: level
        data_type: varchar
        description: '{{ doc("level") }}'
      - name: n_tested
        data_type: bigint
        description: Samples with a result.
      - name: n_positive
        data_type: bigint
        description: Those that count as positive under the assay's rule for equivocal results.
      - name: observed
        data_type: double
        description: Positives over samples.
      - name: observed_lower
        data_type: double
        description: >
          Its lower Clopper-Pearson 95% limit.
      - name: observed_upper
        data_type: double
        description: >
          Its upper Clopper-Pearson 95% limit.
      - name: estimate
        data_type: double
        description: >
          The posterior median, adjusted for sensitivity and specificity. It is not weighted.
      - name: lower
        data_type: double
        description: '{{ doc("lower") }}'
      - name: upper
        data_type: double
        description: '{{ doc("upper") }}'
      - name: note
        data_type: varchar
        description: >
          Set where the observed share lies outside what the assay should give, so that the
          estimate leans on its validation data.

  - name: seroprevalence_weighted
    description: >
      Seroprevalence in the population, overall and by region, age group and sex. A margin with no
      samples has only its `mrp` row.
    config: {meta: {checks: [ordered_limits]}}
    data_tests:
      - unique_key: {arguments: {columns: [collection, assay, start_date, end_date, method, region, age_group, sex]}}
      - ordered_interval: {arguments: {minimum: 0, maximum: 1}}
      - relationships:
          arguments: {column_name: collection, to: ref('int_serology_cells'), field: collection}
    columns:
      - name: collection
        data_type: varchar
        description: '{{ doc("collection") }}'
      - name: assay
        data_type: varchar
        description: '{{ doc("assay") }}'
      - name: start_date
        data_type: date
        description: The first day of the period.
      - name: end_date
        data_type: date
        description: The last day of the period.
      - name: method
        data_type: varchar
        description: >
          `weighted` is the poststratified share of positive results, not adjusted for the assay.
          `mrp` is the multilevel model, which is. Where the samples have a sampling design, `design`
          uses its weights, clusters and strata, and `design_adjusted` also allows for the assay.
      - name: region
        data_type: varchar
        description: '{{ doc("region") }}'
      - name: age_group
        data_type: varchar
        description: '{{ doc("age_group") }}'
      - name: sex
        data_type: varchar
        description: '{{ doc("sex") }}'
      - name: estimate
        data_type: double
        description: The weighted share, or the posterior median.
      - name: lower
        data_type: double
        description: '{{ doc("lower") }}'
      - name: upper
        data_type: double
        description: '{{ doc("upper") }}'
      - name: standard_error
        data_type: double
        description: The linearised standard error of `weighted` and `design`.
      - name: n_tested
        data_type: bigint
        description: Samples in the margin that have all of the weighting factors.
      - name: n_positive
        data_type: bigint
        description: The positive ones.
      - name: n_empty_cells
        data_type: integer
        description: >
          Its population cells with no sample. `weighted` leaves them out, and `mrp` predicts
          them.
      - name: population_covered
        data_type: double
        description: The share of its people who are in cells with samples.
      - name: fit
        data_type: varchar
        description: The window's row of fit_diagnostics.
      - name: design_effect
        data_type: double
        description: >
          For `design`, the variance over that of a simple random sample of the same size.
      - name: degrees_of_freedom
        data_type: integer
        description: For `design`, the domain's clusters less its strata.

  - name: serology_odds_ratios
    description: >
      Odds ratios of a positive result, from one logistic regression on ethnicity, region and age
      group over the whole collection.
    config: {meta: {checks: [ordered_limits], shown_as: ratios}}
    data_tests:
      - unique_key: {arguments: {columns: [collection, assay, factor, level]}}
    columns:
      - name: collection
        data_type: varchar
        description: '{{ doc("collection") }}'
      - name: assay
        data_type: varchar
        description: '{{ doc("assay") }}'
      - name: factor
        data_type: varchar
        description: '{{ doc("factor") }}'
      - name: level
        data_type: varchar
        description: '{{ doc("level") }}'
      - name: estimate
        data_type: double
        description: >
          The odds ratio; 1 for the reference, and null where `note` says why there is none.
      - name: lower
        data_type: double
        description: >
          Wald's lower 95% limit.
      - name: upper
        data_type: double
        description: >
          Wald's upper 95% limit.
      - name: is_reference
        data_type: boolean
        description: '{{ doc("is_reference") }}'
      - name: n_tested
        data_type: bigint
        description: Samples at this level that have all of the factors.
      - name: n_positive
        data_type: bigint
        description: The positive ones.
      - name: observed
        data_type: double
        description: Positives over samples.
      - name: note
        data_type: varchar
        description: Why a level has no odds ratio.

  - name: assay_accuracy
    description: Each assay's sensitivity and specificity, with exact limits.
    config: {meta: {checks: [ordered_limits]}}
    data_tests:
      - unique_key: {arguments: {columns: [assay, measure, since_onset]}}
      - ordered_interval: {arguments: {minimum: 0, maximum: 1}}
    columns:
      - name: assay
        data_type: varchar
        description: '{{ doc("assay") }}'
      - name: measure
        data_type: varchar
        description: >
          `sensitivity` or `specificity`.
      - name: since_onset
        data_type: varchar
        description: >
          Time since onset, or `all` for the pooled panels or stated value that the adjustment
          uses.
      - name: estimate
        data_type: double
        description: The share of results that were right, or the stated value.
      - name: lower
        data_type: double
        description: >
          Its lower 95% limit.
      - name: upper
        data_type: double
        description: >
          Its upper 95% limit.
      - name: n
        data_type: bigint
        description: Sera in the panels; null for a stated value.

  - name: seroprevalence_weighted_by_group
    description: >
      The MRP's seroprevalence at each level of the declared factors in `serology.terms`.
    config: {meta: {checks: [ordered_limits]}}
    data_tests:
      - unique_key: {arguments: {columns: [collection, assay, start_date, end_date, factor, level]}}
      - ordered_interval: {arguments: {minimum: 0, maximum: 1}}
    columns:
      - name: collection
        data_type: varchar
        description: '{{ doc("collection") }}'
      - name: assay
        data_type: varchar
        description: '{{ doc("assay") }}'
      - name: start_date
        data_type: date
        description: The first day of the period.
      - name: end_date
        data_type: date
        description: The last day of the period.
      - name: factor
        data_type: varchar
        description: '{{ doc("factor") }}'
      - name: level
        data_type: varchar
        description: '{{ doc("level") }}'
      - name: estimate
        data_type: double
        description: '{{ doc("estimate") }}'
      - name: lower
        data_type: double
        description: '{{ doc("lower") }}'
      - name: upper
        data_type: double
        description: '{{ doc("upper") }}'
      - name: fit
        data_type: varchar
        description: The window's row of fit_diagnostics.
