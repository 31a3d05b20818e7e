batches:
  - query: |
      select analysis, outcome, date,
          sum(estimate * population) filter (region != 'all') / sum(population) filter (region != 'all')
              as regional_mean,
          min(upper) filter (region = 'all') as national_upper,
          -- Medians of skewed regions add up to less than the whole, so their upper limits set this side.
          sum(upper * population) filter (region != 'all') / sum(population) filter (region != 'all')
              as regional_upper,
          min(estimate) filter (region = 'all') as national,
          greatest(regional_mean / national_upper, national / regional_upper) as discord,
          sum(population) filter (region != 'all') / min(population) filter (region = 'all') as people_ratio
      from this where age_group = 'all'
      group by all having count(*) > 1
    identify: [analysis, outcome, date]
    expectations:
      regions_average_to_total:
        type: expect_column_values_to_be_between
        kwargs: {column: discord, max_value: 1}
        on_failure: block
        message: The regions' weighted mean is at odds with the national estimate.
      regions_add_up:
        type: expect_column_values_to_be_between
        kwargs: {column: people_ratio, min_value: 0.99, max_value: 1.01}
        on_failure: block
        message: The regions' people do not add up to the whole.
