batches:
  - query: |
      select week_start, pathogen, sum(n_tested) filter (region != 'all')::bigint
          - min(n_tested) filter (region = 'all') as surplus
      from this where age_group = 'all' group by all
    identify: [week_start]
    expectations:
      regions_add_up:
        type: expect_column_values_to_be_between
        kwargs: {column: surplus, min_value: 0, max_value: 0}
        on_failure: block
        message: The regions' swabs do not add up to the total.
