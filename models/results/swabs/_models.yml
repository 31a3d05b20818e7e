models:
  - name: positivity_by_group
    description: >
      Daily positivity in the groups that a model's `report_by` names. A group has no row on a day
      when it has no people.
    config: {meta: {checks: [ordered_limits], shown_as: one_in}}
    data_tests:
      - unique_key: {arguments: {columns: [analysis, outcome, date, region, factor, level]}}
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
      - name: factor
        data_type: varchar
        description: The factor, or several with a colon between them.
      - name: level
        data_type: varchar
        description: Its level, or theirs likewise.
      - name: estimate
        data_type: double
        description: '{{ doc("estimate") }}'
      - name: lower
        data_type: double
        description: '{{ doc("lower") }}'
      - name: upper
        data_type: double
        description: '{{ doc("upper") }}'
      - name: population
        data_type: bigint
        description: The group's people on this day.
      - name: n_tested
        data_type: bigint
        description: Its swabs dated on this day.
      - name: n_positive
        data_type: bigint
        description: Those of them with the outcome.

  - name: predictive_checks
    description: >
      Each week's observed share, beside what the model predicts for the same swabs, allowing for
      their clustering. About 95% should be inside.
    data_tests:
      - unique_key: {arguments: {columns: [analysis, outcome, week_start, region, age_group]}}
    columns:
      - name: analysis
        data_type: varchar
        description: '{{ doc("analysis") }}'
      - name: outcome
        data_type: varchar
        description: '{{ doc("outcome") }}'
      - name: week_start
        data_type: date
        description: The Monday of the week.
      - name: region
        data_type: varchar
        description: '{{ doc("region") }}'
      - name: age_group
        data_type: varchar
        description: '{{ doc("age_group") }}'
      - name: observed
        data_type: double
        description: Positives over swabs.
      - name: estimate
        data_type: double
        description: The model's share for these swabs, which is not weighted to the population.
      - name: lower
        data_type: double
        description: The lower end of the central 95% of the shares that the model would observe.
      - name: upper
        data_type: double
        description: Its upper end.
      - name: is_inside
        data_type: boolean
        description: Whether the observed share lies between them.

  - name: model_comparison
    description: >
      How well each model predicts a week of one region and age group that is left out, by Pareto-
      smoothed importance sampling.
    data_tests:
      - unique_key: {arguments: {columns: [analysis, outcome]}}
    columns:
      - name: analysis
        data_type: varchar
        description: '{{ doc("analysis") }}'
      - name: outcome
        data_type: varchar
        description: '{{ doc("outcome") }}'
      - name: elpd
        data_type: double
        description: The expected log predictive density, summed over the swabs. Higher is better.
      - name: elpd_difference
        data_type: double
        description: >
          This less the best model's of the outcome. Null for a model of fewer swabs, which cannot
          be compared.
      - name: standard_error
        data_type: double
        description: That difference's. A difference of under twice this settles nothing.
      - name: n_unreliable
        data_type: bigint
        description: >
          The weeks whose Pareto k is over 0.7. With many, the model's elpd is too high.
