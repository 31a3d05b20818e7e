batches:
  - query: |
      select upper_tier, count(distinct region_key) as n_regions
      from this where status = 'used' and upper_tier is not null group by all
    identify: [upper_tier]
    expectations:
      nested:
        type: expect_column_values_to_be_between
        kwargs: {column: n_regions, max_value: 1}
        on_failure: warn
        message: An upper-tier area lies in several regions. Check its districts.
