batches:
  - query: |
      select day, recovered_share - lag(recovered_share) over (order by day) as step from this
    identify: [day]
    expectations:
      never_falls:
        type: expect_column_values_to_be_between
        kwargs: {column: step, min_value: 0}
        on_failure: block
        message: The share recovered falls.
