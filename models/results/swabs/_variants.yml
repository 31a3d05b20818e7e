models:
  - name: variant_share
    description: Each variant's share of the pathogen's positives.
    data_tests:
      - unique_key: {arguments: {columns: [pathogen, date, region, variant]}}
      - ordered_interval: {arguments: {minimum: 0, maximum: 1}}
    columns:
      - name: pathogen
        data_type: varchar
        description: '{{ doc("pathogen") }}'
      - name: date
        data_type: date
        description: The day.
      - name: region
        data_type: varchar
        description: '{{ doc("region") }}'
      - name: variant
        data_type: varchar
        description: The variant, after grouping and pooling.
      - name: estimate
        data_type: double
        description: '{{ doc("estimate") }}'
      - name: lower
        data_type: double
        description: '{{ doc("lower") }}'
      - name: upper
        data_type: double
        description: '{{ doc("upper") }}'

  - name: variant_advantage
    description: >
      How much faster a variant's share grows than the reference's, on the log scale, per day.
    config: {meta: {shown_as: ratios}}
    data_tests:
      - unique_key:
          arguments:
            columns: [pathogen, variant, reference, method, date]
            nullable: [pathogen, date]
    columns:
      - name: pathogen
        data_type: varchar
        description: '{{ doc("pathogen") }}'
      - name: variant
        data_type: varchar
        description: The variant, after grouping and pooling.
      - name: reference
        data_type: varchar
        description: The variant that it is compared with.
      - name: method
        data_type: varchar
        description: Either constant or varying.
      - name: date
        data_type: date
        description: Null for constant. Only days on which both have a share of 0.1% are given.
      - name: estimate
        data_type: double
        description: '{{ doc("estimate") }}'
      - name: lower
        data_type: double
        description: '{{ doc("lower") }}'
      - name: upper
        data_type: double
        description: '{{ doc("upper") }}'
      - name: relative_r
        data_type: double
        description: Its R over the reference's, if their generation times are the same.

  - name: variant_positivity
    description: The headline's positivity times each variant's share, draw by draw.
    config: {meta: {shown_as: one_in}}
    data_tests:
      - unique_key: {arguments: {columns: [pathogen, date, region, variant]}}
      - ordered_interval: {arguments: {minimum: 0, maximum: 1}}
    columns:
      - name: pathogen
        data_type: varchar
        description: '{{ doc("pathogen") }}'
      - name: date
        data_type: date
        description: The day.
      - name: region
        data_type: varchar
        description: '{{ doc("region") }}'
      - name: variant
        data_type: varchar
        description: The variant, after grouping and pooling.
      - name: estimate
        data_type: double
        description: '{{ doc("estimate") }}'
      - name: lower
        data_type: double
        description: '{{ doc("lower") }}'
      - name: upper
        data_type: double
        description: '{{ doc("upper") }}'
      - name: growth
        data_type: double
        description: Its daily growth rate.
      - name: growth_lower
        data_type: double
        description: That rate's lower 95% limit.
      - name: growth_upper
        data_type: double
        description: Its upper limit.

  - name: variant_summary
    description: Where each variant stands on the last day.
    columns:
      - name: pathogen
        data_type: varchar
        description: '{{ doc("pathogen") }}'
      - name: region
        data_type: varchar
        description: '{{ doc("region") }}'
      - name: variant
        data_type: varchar
        description: The variant, after grouping and pooling.
      - name: date
        data_type: date
        description: The last day.
      - name: share
        data_type: double
        description: Its share of positives on that day.
      - name: probability_increasing
        data_type: double
        description: The chance that its share is rising.
      - name: half_date
        data_type: date
        description: >
          When it passed half, or will within 90 days if its advantage holds. Null if it always
          had half.
      - name: half_date_lower
        data_type: date
        description: That date's lower 95% limit.
      - name: half_date_upper
        data_type: date
        description: Its upper limit. Null if it may not pass half.
      - name: is_masked
        data_type: boolean
        description: >
          Whether it is a minority that is rising while the total is not clearly doing so.
      - name: n_sequenced
        data_type: bigint
        description: Its sequences, in all regions.
