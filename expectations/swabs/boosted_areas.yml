batches:
  - query: |
      select sum(population) filter (stratum != region) / nullif(sum(population), 0) as boosted_share
      from intermediate.int_swab_population having exists (from this)
    expectations:
      minority:
        type: expect_column_values_to_be_between
        kwargs: {column: boosted_share, max_value: 0.5}
        on_failure: warn
        message: >
          Boosted districts hold over half of the population. List only the oversampled ones.
