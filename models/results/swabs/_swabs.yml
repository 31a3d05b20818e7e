models:
  - name: positivity
    description: >
      The share of the population that would test positive, on each day from the first swab to the
      last: overall, by region and by age group, and by both where a model's `report_by` asks.
    config: {meta: {checks: [daily_series, ordered_limits], shown_as: one_in, sheet: 2}}
    data_tests:
      - unique_key: {arguments: {columns: [analysis, outcome, date, region, age_group]}}
      - ordered_interval: {arguments: {minimum: 0, maximum: 1}}
      - relationships:
          arguments: {column_name: analysis, to: ref('analyses'), field: analysis}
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
        description: People whom the estimate stands for; null in a study with no population.
      - name: n_tested
        data_type: bigint
        description: Swabs dated on this day; 0 where the estimate rests on other days.
      - name: n_positive
        data_type: bigint
        description: Those of them with the outcome.
      - name: provisional
        data_type: boolean
        description: True for the last 14 days of the symptom outcomes.

  - name: growth
    description: >
      The daily growth rate of positivity, which is the time derivative of its logarithm. Empty
      for a survey of one day.
    config: {meta: {checks: [daily_series, ordered_limits]}}
    data_tests:
      - unique_key: {arguments: {columns: [analysis, outcome, date, region, age_group]}}
      - ordered_interval
      - relationships:
          arguments: {column_name: analysis, to: ref('analyses'), field: analysis}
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
      - name: estimate
        data_type: double
        description: '{{ doc("estimate") }}'
      - name: lower
        data_type: double
        description: '{{ doc("lower") }}'
      - name: upper
        data_type: double
        description: '{{ doc("upper") }}'
      - name: doubling_days
        data_type: double
        description: Days to double at the median rate. A negative value is the days to halve.
      - name: probability_increasing
        data_type: double
        description: The posterior probability that the rate is above zero.
      - name: force_estimate
        data_type: double
        description: >
          The growth rate of the force of infection, by the preprint's equation 10. Null unless
          positivity is surely rising.
      - name: force_lower
        data_type: double
        description: >
          Its lower 95% limit.
      - name: force_upper
        data_type: double
        description: >
          Its upper 95% limit.

  - name: observed_weekly
    description: >
      The unweighted share of swabs that were positive, by week. A week or group with no swabs has
      no row.
    data_tests:
      - unique_key: {arguments: {columns: [week_start, region, age_group, pathogen]}}
    columns:
      - name: week_start
        data_type: date
        description: The Monday of the week.
      - name: region
        data_type: varchar
        description: '{{ doc("region") }}'
      - name: age_group
        data_type: varchar
        description: '{{ doc("age_group") }}'
      - name: n_tested
        data_type: bigint
        description: Swabs with a result.
      - name: n_positive
        data_type: bigint
        description: Positive swabs.
      - name: observed
        data_type: double
        description: Positives over swabs.
      - name: lower
        data_type: double
        description: >
          Wilson's lower 95% limit, which treats swabs as independent.
      - name: upper
        data_type: double
        description: >
          Wilson's upper 95% limit.
      - name: pathogen
        data_type: varchar
        description: '{{ doc("pathogen") }}'

  - name: representativeness
    description: Each group's share of all swabs, beside its share of the whole population.
    data_tests:
      - unique_key: {arguments: {columns: [region, age_group, sex]}}
    columns:
      - name: region
        data_type: varchar
        description: '{{ doc("region") }}'
      - name: age_group
        data_type: varchar
        description: '{{ doc("age_group") }}'
      - name: sex
        data_type: varchar
        description: '{{ doc("sex") }}'
      - name: sample_share
        data_type: double
        description: The group's swabs over all swabs; 0 where it has none.
      - name: population_share
        data_type: double
        description: The group's people over all people of the modelled ages.

  - name: headline
    description: >
      The latest positivity of each region, from `main`, or else from the study's first own model,
      or else from `paper`.
    config: {meta: {checks: [ordered_limits], sheet: 1}}
    data_tests:
      - unique_key: {arguments: {columns: [region, pathogen]}}
      - ordered_interval: {arguments: {minimum: 0, maximum: 1}}
      - relationships:
          arguments: {column_name: region, to: ref('positivity'), field: region}
    columns:
      - name: region
        data_type: varchar
        description: '{{ doc("region") }}'
      - name: analysis
        data_type: varchar
        description: '{{ doc("analysis") }}'
      - name: date
        data_type: date
        description: The day of the last swab.
      - name: estimate
        data_type: double
        description: '{{ doc("estimate") }}'
      - name: lower
        data_type: double
        description: '{{ doc("lower") }}'
      - name: upper
        data_type: double
        description: '{{ doc("upper") }}'
      - name: people
        data_type: double
        description: People who would test positive.
      - name: people_lower
        data_type: double
        description: >
          Its lower 95% limit.
      - name: people_upper
        data_type: double
        description: >
          Its upper 95% limit.
      - name: one_in
        data_type: double
        description: >
          The N of "1 in N".
      - name: probability_increasing
        data_type: double
        description: The probability that positivity is rising on that day.
      - name: trend
        data_type: varchar
        description: >
          `increasing` from a probability of 0.95, `probably increasing` from 0.8, the same for
          decreasing, and else `uncertain`.
      - name: pathogen
        data_type: varchar
        description: '{{ doc("pathogen") }}'

  - name: incidence
    description: >
      New infections per person per day, by the day of infection, traced back through the detection
      curve from `main`, or else from the study's first own model.
    config: {meta: {checks: [daily_series, ordered_limits], shown_as: one_in, sheet: 3}}
    data_tests:
      - unique_key: {arguments: {columns: [date, region, age_group, pathogen]}}
      - ordered_interval
      - relationships:
          arguments: {column_name: age_group, to: ref('positivity'), field: age_group}
    columns:
      - name: date
        data_type: date
        description: The day of infection.
      - name: region
        data_type: varchar
        description: '{{ doc("region") }}'
      - name: age_group
        data_type: varchar
        description: '{{ doc("age_group") }}'
      - name: estimate
        data_type: double
        description: '{{ doc("estimate") }}'
      - name: lower
        data_type: double
        description: '{{ doc("lower") }}'
      - name: upper
        data_type: double
        description: '{{ doc("upper") }}'
      - name: infections
        data_type: double
        description: New infections a day in the population.
      - name: provisional
        data_type: boolean
        description: True for the last days, of which swabs have seen less than half.
      - name: pathogen
        data_type: varchar
        description: '{{ doc("pathogen") }}'

  - name: positivity_weighted
    description: >
      Positivity in each period, or else each fortnight, where the visits have a sampling design
      or periods: overall, by region, by age group, by sex, and by the last two together.
    config: {meta: {checks: [ordered_limits], shown_as: one_in}}
    data_tests:
      - unique_key: {arguments: {columns: [outcome, start_date, end_date, method, region, age_group, sex]}}
      - ordered_interval: {arguments: {minimum: 0, maximum: 1}}
    columns:
      - name: outcome
        data_type: varchar
        description: '{{ doc("outcome") }}'
      - name: start_date
        data_type: date
        description: The first day of the period.
      - name: end_date
        data_type: date
        description: The last day of the period.
      - name: method
        data_type: varchar
        description: >
          `design` uses the weights, clusters and strata. `design_adjusted` also allows for
          swabs.test_accuracy. `mrp` is the headline's model, averaged over the days.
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
        description: The linearised standard error of `design`.
      - name: n_tested
        data_type: bigint
        description: Swabs in the domain that have a weight above zero.
      - name: n_positive
        data_type: bigint
        description: The positive ones.
      - name: design_effect
        data_type: double
        description: >
          For `design`, the variance over that of a simple random sample of the same size.
      - name: degrees_of_freedom
        data_type: integer
        description: For `design`, the domain's clusters less its strata.
