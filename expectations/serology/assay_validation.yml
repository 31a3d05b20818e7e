batches:
  - query: |
      select assay, truth, sum(n_positive + coalesce(n_equivocal, 0) + n_negative)::bigint as n_sera
      from this where status = 'used' and used_for_adjustment is not false group by all
    identify: [assay, truth]
    expectations:
      enough_sera:
        type: expect_column_values_to_be_between
        kwargs: {column: n_sera, min_value: 30}
        on_failure: warn
        message: Fewer than 30 sera validate a measure, so adjusted intervals will be wide.
