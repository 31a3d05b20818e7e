batches:
  - query: select sum(population) as people from this where status = 'used' having count(*) > 0
    expectations:
      has_people:
        type: expect_column_values_to_be_between
        kwargs: {column: people, min_value: 1}
        on_failure: block
        message: The population adds up to nobody. Check its population column.

  - query: |
      select region, nhs_region, local_authority, sex, ethnicity, levels, age_from, count(*) as n_rows
      from this where status = 'used'
      group by all having count(*) > 1
    identify: [region, nhs_region, local_authority, sex, ethnicity, age_from]
    expectations:
      one_row_a_cell:
        type: expect_column_values_to_be_between
        kwargs: {column: n_rows, max_value: 1}
        on_failure: warn
        message: >
          A cell of the population has several rows, which were added up. If they are different
          years, choose one with `keep`.
