batches:
  - query: select file, row_number, span_days from this where status = 'used' and span_days > 7
    identify: [file, row_number]
    expectations:
      short_span:
        type: expect_column_values_to_be_between
        kwargs: {column: span_days, max_value: 31}
        on_failure: warn
        message: A count spans over a month, so dating it at its middle day blurs the curve.
