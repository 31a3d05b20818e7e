# It checks each result table whose YAML lists ordered_limits under `meta.checks`.
batches:
  - query: |
      select * from (select estimate, lower, upper from this where lower is not null)
      -- Only the tightest rows are needed to show whether any is out of order.
      order by isnan(estimate) or isnan(lower) or isnan(upper) desc,
          least(estimate - lower, upper - estimate) nulls first
      limit 1000
    expectations:
      lower_limit:
        type: expect_column_pair_values_a_to_be_greater_than_b
        kwargs: {column_A: estimate, column_B: lower, or_equal: true}
        on_failure: block
        message: The estimate is below the lower limit.
      upper_limit:
        type: expect_column_pair_values_a_to_be_greater_than_b
        kwargs: {column_A: upper, column_B: estimate, or_equal: true}
        on_failure: block
        message: The upper limit is below the estimate.
