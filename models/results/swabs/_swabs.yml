models:
  - name: positivity
    description: >
      The share of the population that would test positive, on each day from the first swab to the
      last: overall, by region and by age group.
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
        description: People whom the estimate stands for.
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
    data_tests:
      - unique_key: {arguments: {columns: [analysis, outcome, date, region, age_group]}}
      - ordered_interval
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
      - unique_key: {arguments: {columns: [week_start, region, age_group]}}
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
