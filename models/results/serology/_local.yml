models:
  - name: local_seroprevalence
    description: Each local area's seroprevalence in each window, adjusted for the assay.
    config: {meta: {checks: [ordered_limits]}}
    data_tests:
      - unique_key: {arguments: {columns: [collection, assay, start_date, end_date, area]}}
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
        description: The window's first day.
      - name: end_date
        data_type: date
        description: Its last day.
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
        description: >
          The chance that it is above the latest window that ended before this one began.
      - name: rank_lower
        data_type: integer
        description: The 95% interval of its rank starts here. The highest area has rank 1.
      - name: rank_upper
        data_type: integer
        description: That interval's end.
