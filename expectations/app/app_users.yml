batches:
  - query: |
      select avg((age > 100)::int) as over_100 from this where status = 'used' having count(*) > 0
    expectations:
      plausible_ages:
        type: expect_column_values_to_be_between
        kwargs: {column: over_100, max_value: 0.01}
        on_failure: warn
        message: >
          Over 1% of users are more than 100 years old. Check for a default year of birth.
