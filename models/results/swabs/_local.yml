models:
  - name: local_positivity
    description: Each local area's positivity on every seventh day, counted back from the last.
    config: {meta: {checks: [ordered_limits], shown_as: one_in}}
    data_tests:
      - unique_key: {arguments: {columns: [analysis, outcome, date, area]}}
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
      - name: area
        data_type: varchar
        description: The district's code.
      - name: area_name
        data_type: varchar
        description: Its name in `areas`, or else its code.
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
      - name: population
        data_type: bigint
        description: The area's people at the modelled ages.
      - name: probability_above_national
        data_type: double
        description: The chance that the area is above the whole population.
      - name: probability_increasing
        data_type: double
        description: The chance that it rose over the week.
      - name: rank_lower
        data_type: integer
        description: The 95% interval of its rank starts here. The highest area has rank 1.
      - name: rank_upper
        data_type: integer
        description: That interval's end.
