batches:
  - query: |
      select date, n_active / nullif(lag(n_active, 7) over (order by date), 0) as volume_ratio
      from (select date, sum(n_active)::double as n_active from intermediate.int_app_daily group by all)
      qualify lag(n_active, 7) over (order by date) >= 500
    identify: [date]
    expectations:
      steady_volume:
        type: expect_column_values_to_be_between
        kwargs: {column: volume_ratio, min_value: 0.33}
        on_failure: warn
        message: >
          Observed time fell to under a third in a week. Check for a missing delivery.

  - query: |
      select avg((not is_healthy)::int) as unwell from this where status = 'used' having count(*) > 100
    expectations:
      mostly_healthy:
        type: expect_column_values_to_be_between
        kwargs: {column: unwell, max_value: 0.5}
        on_failure: warn
        message: >
          Most reports are of being unwell. Check that `healthy` is not the wrong way round.
