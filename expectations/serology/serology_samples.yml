batches:
  - query: |
      select collection, assay, avg((status = 'excluded' and reason = 'void or pending')::int) as void_rate,
          count(*) filter (status = 'used' and is_positive and starts_with(value, '<')) as n_at_odds
      from this where assay is not null group by all
    identify: [collection, assay]
    expectations:
      void_rate:
        type: expect_column_values_to_be_between
        kwargs: {column: void_rate, max_value: 0.1}
        on_failure: warn
        message: >
          Over 10% of samples have no result. Check the result and value columns.
      result_fits_value:
        type: expect_column_values_to_be_between
        kwargs: {column: n_at_odds, max_value: 0}
        on_failure: warn
        message: >
          Samples are called positive with a value below the limit of detection. The result was
          used.
