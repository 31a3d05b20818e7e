models:
  - name: forecast
    description: Forecasts of positivity. They assume that nothing is done, and are no estimates.
    config: {meta: {shown_as: one_in}}
    data_tests:
      - unique_key: {arguments: {columns: [analysis, outcome, date, region, age_group]}}
      - ordered_interval: {arguments: {minimum: 0, maximum: 1}}
    columns:
      - name: analysis
        data_type: varchar
        description: '{{ doc("analysis") }}'
      - name: outcome
        data_type: varchar
        description: '{{ doc("outcome") }}'
      - name: date
        data_type: date
        description: The day.
      - name: region
        data_type: varchar
        description: '{{ doc("region") }}'
      - name: age_group
        data_type: varchar
        description: '{{ doc("age_group") }}'
      - name: horizon_days
        data_type: integer
        description: Days after the last with swabs.
      - name: estimate
        data_type: double
        description: '{{ doc("estimate") }}'
      - name: lower
        data_type: double
        description: '{{ doc("lower") }}'
      - name: upper
        data_type: double
        description: '{{ doc("upper") }}'
      - name: lower_50
        data_type: double
        description: The lower limit of the 50% interval.
      - name: upper_50
        data_type: double
        description: Its upper limit.

  - name: exceedance
    description: >
      The chance that positivity is above each of swabs.thresholds, on the last day and those
      forecast.
    data_tests:
      - unique_key: {arguments: {columns: [analysis, outcome, date, region, threshold]}}
    columns:
      - name: analysis
        data_type: varchar
        description: '{{ doc("analysis") }}'
      - name: outcome
        data_type: varchar
        description: '{{ doc("outcome") }}'
      - name: date
        data_type: date
        description: The day.
      - name: region
        data_type: varchar
        description: '{{ doc("region") }}'
      - name: threshold
        data_type: double
        description: A level of positivity.
      - name: probability
        data_type: double
        description: The chance of being above it on this day.

  - name: forecast_hub
    description: The headline's forecast in the hubverse's model-output format.
    columns:
      - name: reference_date
        data_type: date
        description: The last day with swabs.
      - name: target
        data_type: varchar
        description: What is forecast.
      - name: horizon
        data_type: integer
        description: Days after the reference date.
      - name: target_end_date
        data_type: date
        description: The day that is forecast.
      - name: location
        data_type: varchar
        description: The region, or all.
      - name: age_group
        data_type: varchar
        description: '{{ doc("age_group") }}'
      - name: output_type
        data_type: varchar
        description: Always quantile.
      - name: output_type_id
        data_type: double
        description: The quantile's level.
      - name: value
        data_type: double
        description: The share.

  - name: backtest
    description: >
      What the headline's model would have said on past dates, from `episurvey backtest`.
    data_tests:
      - unique_key: {arguments: {columns: [analysis, outcome, as_of, horizon_days, region, age_group]}}
      - ordered_interval: {arguments: {minimum: 0, maximum: 1}}
    columns:
      - name: analysis
        data_type: varchar
        description: '{{ doc("analysis") }}'
      - name: outcome
        data_type: varchar
        description: '{{ doc("outcome") }}'
      - name: as_of
        data_type: date
        description: Only results known by this day were used.
      - name: horizon_days
        data_type: integer
        description: Days after the last with swabs then. 0 is that day's estimate.
      - name: region
        data_type: varchar
        description: '{{ doc("region") }}'
      - name: age_group
        data_type: varchar
        description: '{{ doc("age_group") }}'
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
      - name: settled
        data_type: double
        description: The estimate for this day from all the data. It is not the truth.

  - name: backtest_scores
    description: >
      How the backtest fared against the settled estimates, less those of the last week.
    columns:
      - name: analysis
        data_type: varchar
        description: '{{ doc("analysis") }}'
      - name: outcome
        data_type: varchar
        description: '{{ doc("outcome") }}'
      - name: horizon_days
        data_type: integer
        description: Days after the last with swabs.
      - name: level
        data_type: varchar
        description: One of national, regions and ages.
      - name: n_forecasts
        data_type: bigint
        description: The estimates or forecasts that were scored.
      - name: coverage
        data_type: double
        description: The share whose 95% interval held the settled estimate.
      - name: interval_score
        data_type: double
        description: Their mean weighted interval score, on the log scale. Lower is better.
      - name: baseline_interval_score
        data_type: double
        description: That of carrying the last day's estimate and interval forward.

  - name: planning
    description: >
      The swabs that a week's own share would need, at the latest positivity and design effect.
    columns:
      - name: region
        data_type: varchar
        description: '{{ doc("region") }}'
      - name: goal
        data_type: varchar
        description: >
          Either precision, for a 95% interval, or rise, for 80% power to find one from a week to
          the next at the 5% level.
      - name: target
        data_type: double
        description: The interval's half-width or the rise, as a share of the positivity.
      - name: swabs_per_week
        data_type: bigint
        description: In this region. Null where day-to-day noise puts the goal out of reach.
      - name: pathogen
        data_type: varchar
        description: '{{ doc("pathogen") }}'
