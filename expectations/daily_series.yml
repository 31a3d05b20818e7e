# It checks each result table whose YAML lists daily_series under `meta.checks`.
batches:
  - query: |
      select *, (last_day - first_day + 1) - n_days as missing_days
      from (
          select columns('^(analysis|outcome|pathogen|region|age_group|age|factor|level|area)$'),
              min(date) as first_day, max(date) as last_day, count(distinct date) as n_days
          from this group by all
      )
    identify: [analysis, region, age_group, factor, level, area]
    expectations:
      no_missing_days:
        type: expect_column_values_to_be_between
        kwargs: {column: missing_days, max_value: 0}
        on_failure: block
        message: A daily series has gaps.
