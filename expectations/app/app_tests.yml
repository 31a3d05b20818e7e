batches:
  - query: |
      select avg((reason is not distinct from 'failed or waiting')::int) as void_rate
      from this having count(*) >= 100
    expectations:
      void_rate:
        type: expect_column_values_to_be_between
        kwargs: {column: void_rate, max_value: 0.3}
        on_failure: warn
        message: >
          Over 30% of tests failed or are waiting. Check that results are being updated.
