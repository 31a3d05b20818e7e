suites: [population, population_shares]
batches:
  - query: |
      select count(*) filter (status = 'rejected') as n_rejected from this having count(*) > 0
    expectations:
      whole:
        type: expect_column_values_to_be_between
        kwargs: {column: n_rejected, max_value: 0}
        on_failure: block
        message: >
          Rows of the population were rejected, and weights without them would be wrong. Mend them
          all.
