models:
  - name: symptom_share
    description: The share of people testing positive who reported symptoms around the test.
    config: {meta: {checks: [daily_series, ordered_limits]}}
    data_tests:
      - unique_key: {arguments: {columns: [date, region]}}
      - ordered_interval: {arguments: {minimum: 0, maximum: 1}}
    columns:
      - name: date
        data_type: date
        description: The day.
      - name: region
        data_type: varchar
        description: '{{ doc("region") }}'
      - name: estimate
        data_type: double
        description: '{{ doc("estimate") }}'
      - name: lower
        data_type: double
        description: '{{ doc("lower") }}'
      - name: upper
        data_type: double
        description: '{{ doc("upper") }}'
      - name: provisional
        data_type: boolean
        description: True for the last 14 days, whose swabs may have no later visit yet.

  - name: risk_factors
    description: Relative exposure at ages 16 to 74. Model 2's is conditional on the household.
    config: {meta: {checks: [ordered_limits], shown_as: ratios}}
    data_tests:
      - unique_key: {arguments: {columns: [model, factor, level]}}
    columns:
      - name: model
        data_type: varchar
        description: >
          `model_1` has all covariates but contact; 2 adds a household intercept; 3 adds contact;
          4 has only sex and work.
      - name: factor
        data_type: varchar
        description: '{{ doc("factor") }}'
      - name: level
        data_type: varchar
        description: '{{ doc("level") }}'
      - name: estimate
        data_type: double
        description: The posterior median; 1 for the reference level.
      - name: lower
        data_type: double
        description: >
          The lower 95% limit, as published; null for the reference.
      - name: upper
        data_type: double
        description: >
          The upper 95% limit.
      - name: lower_clustered
        data_type: double
        description: >
          The lower limit, widened for clustering in households. Model 2 needs no widening.
      - name: upper_clustered
        data_type: double
        description: The upper limit, widened likewise.
      - name: is_reference
        data_type: boolean
        description: '{{ doc("is_reference") }}'
      - name: n_visits
        data_type: bigint
        description: Visits at this level that have all of the model's covariates.
      - name: n_positive
        data_type: bigint
        description: The positive ones.

  - name: risk_age_smooth
    description: >
      Each risk-factor model's smooth of age, as exposure relative to the sample's average.
    config: {meta: {checks: [ordered_limits], shown_as: ratios}}
    data_tests:
      - unique_key: {arguments: {columns: [model, age]}}
      - ordered_interval
    columns:
      - name: model
        data_type: varchar
        description: >
          `model_1` has all covariates but contact; 2 adds a household intercept; 3 adds contact;
          4 has only sex and work.
      - name: age
        data_type: integer
        description: Years.
      - name: estimate
        data_type: double
        description: '{{ doc("estimate") }}'
      - name: lower
        data_type: double
        description: '{{ doc("lower") }}'
      - name: upper
        data_type: double
        description: '{{ doc("upper") }}'

  - name: risk_parameters
    description: The risk-factor models' intercepts, and Model 2's household SD.
    config: {meta: {checks: [ordered_limits], shown_as: ratios}}
    data_tests:
      - unique_key: {arguments: {columns: [model, parameter]}}
      - ordered_interval
    columns:
      - name: model
        data_type: varchar
        description: >
          `model_1` has all covariates but contact; 2 adds a household intercept; 3 adds contact;
          4 has only sex and work.
      - name: parameter
        data_type: varchar
        description: >
          `intercept` is the exposure at the reference levels. `household_sd` is on the link's
          scale.
      - name: estimate
        data_type: double
        description: '{{ doc("estimate") }}'
      - name: lower
        data_type: double
        description: '{{ doc("lower") }}'
      - name: upper
        data_type: double
        description: '{{ doc("upper") }}'

  - name: risk_trends
    description: >
      Positivity through time at each level of a factor, for under 35s and the rest. It is not
      poststratified.
    config: {meta: {checks: [daily_series, ordered_limits]}}
    data_tests:
      - unique_key: {arguments: {columns: [factor, level, age_group, date]}}
      - ordered_interval: {arguments: {minimum: 0, maximum: 1}}
    columns:
      - name: factor
        data_type: varchar
        description: '{{ doc("factor") }}'
      - name: level
        data_type: varchar
        description: '{{ doc("level") }}'
      - name: age_group
        data_type: varchar
        description: The ages, split at 35, and for lives_with_17_24 also at 25.
      - name: date
        data_type: date
        description: The day.
      - name: estimate
        data_type: double
        description: '{{ doc("estimate") }}'
      - name: lower
        data_type: double
        description: '{{ doc("lower") }}'
      - name: upper
        data_type: double
        description: '{{ doc("upper") }}'

  - name: age_surface
    description: Positivity by single year of age and day in each region.
    config: {meta: {checks: [daily_series, ordered_limits]}}
    data_tests:
      - unique_key: {arguments: {columns: [region, age, date]}}
      - ordered_interval: {arguments: {minimum: 0, maximum: 1}}
    columns:
      - name: region
        data_type: varchar
        description: '{{ doc("region") }}'
      - name: age
        data_type: integer
        description: Years.
      - name: date
        data_type: date
        description: The day.
      - name: estimate
        data_type: double
        description: '{{ doc("estimate") }}'
      - name: lower
        data_type: double
        description: '{{ doc("lower") }}'
      - name: upper
        data_type: double
        description: '{{ doc("upper") }}'

  - name: symptom_ordinal
    description: >
      Relative exposures in the adjacent-category model, against each factor's reference level.
    config: {meta: {checks: [ordered_limits], shown_as: ratios}}
    data_tests:
      - unique_key: {arguments: {columns: [transition, factor, level]}}
      - ordered_interval
    columns:
      - name: transition
        data_type: varchar
        description: >
          `negative_to_asymptomatic` or `asymptomatic_to_symptomatic`.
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
      - name: lower_clustered
        data_type: double
        description: The lower limit, widened for clustering in households.
      - name: upper_clustered
        data_type: double
        description: The upper limit, widened likewise.

  - name: sensitivity
    description: >
      How far each variant moves the daily estimates of the analysis that it builds on, where both
      ran.
    data_tests:
      - unique_key: {arguments: {columns: [analysis, region, age_group]}}
      - relationships:
          arguments: {column_name: baseline, to: ref('analyses'), field: analysis}
    columns:
      - name: analysis
        data_type: varchar
        description: '{{ doc("analysis") }}'
      - name: baseline
        data_type: varchar
        description: >
          `main` or `paper`.
      - name: region
        data_type: varchar
        description: '{{ doc("region") }}'
      - name: age_group
        data_type: varchar
        description: '{{ doc("age_group") }}'
      - name: n_days
        data_type: bigint
        description: Days that both cover.
      - name: mean_difference
        data_type: double
        description: The mean absolute difference between their estimates.
      - name: max_difference
        data_type: double
        description: The largest one.
      - name: median_ratio
        data_type: double
        description: The median of its estimate over the baseline's.
      - name: width_ratio
        data_type: double
        description: The median of its interval's width over the baseline's.
      - name: share_inside
        data_type: double
        description: The share of days on which its estimate lies in the baseline's interval.

  - name: specificity_floor
    description: >
      One minus the lowest national positivity. Even if every positive that day was false, the
      test's specificity is at least this.
    config: {meta: {checks: [ordered_limits]}}
    data_tests:
      - unique_key: {arguments: {columns: [analysis]}}
      - ordered_interval: {arguments: {minimum: 0, maximum: 1}}
    columns:
      - name: analysis
        data_type: varchar
        description: '{{ doc("analysis") }}'
      - name: date
        data_type: date
        description: The day of the lowest estimate.
      - name: estimate
        data_type: double
        description: '{{ doc("estimate") }}'
      - name: lower
        data_type: double
        description: '{{ doc("lower") }}'
      - name: upper
        data_type: double
        description: '{{ doc("upper") }}'

  - name: cohort_summary
    description: >
      The size of the cohort, and its missing answers. Counted swabs give only swabs and
      positives.
    data_tests:
      - unique_key: {arguments: {columns: [measure]}}
    columns:
      - name: measure
        data_type: varchar
        description: >
          What is counted. `missing_` measures are visits with no answer after imputation, and
          `imputed_` those filled in.
      - name: value
        data_type: double
        description: The count, or the visits per person.

  - name: cohort_characteristics
    description: Eligible visits by each level of each factor, after imputation.
    data_tests:
      - unique_key: {arguments: {columns: [factor, level]}}
    columns:
      - name: factor
        data_type: varchar
        description: '{{ doc("factor") }}'
      - name: level
        data_type: varchar
        description: Its value, or `missing`.
      - name: n_visits
        data_type: bigint
        description: Visits.
      - name: n_positive
        data_type: bigint
        description: The positive ones.

  - name: margin_of_error
    description: The precision that a number of swabs gives, by the normal approximation.
    data_tests:
      - unique_key: {arguments: {columns: [sample_size, prevalence]}}
    columns:
      - name: sample_size
        data_type: bigint
        description: Swabs.
      - name: prevalence
        data_type: double
        description: The true share.
      - name: margin
        data_type: double
        description: >
          Half the width of a 95% interval, for independent swabs.
      - name: design_effect
        data_type: double
        description: That of `main`, or 1 where it did not run.
      - name: margin_clustered
        data_type: double
        description: The margin under that design effect.

  - name: analyses
    description: The swab analyses asked for, and why any was left out.
    data_tests:
      - unique_key: {arguments: {columns: [analysis]}}
    columns:
      - name: analysis
        data_type: varchar
        description: '{{ doc("analysis") }}'
      - name: is_run
        data_type: boolean
        description: Whether the study has what it needs.
      - name: lacking
        data_type: varchar
        description: What it lacks.
