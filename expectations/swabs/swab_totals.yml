# Checks on the swabs, from whichever input holds them. `this` is that input's rows.
suites: [
  visits, swab_counts,
]
batches:
  - query: |
      with weeks as (
          select date_trunc('week', date)::date as week, sum(n_tested)::double as tested,
              sum(n_positive)::double as positive, count(distinct date) as days
          from intermediate.int_swab_cells
          where exists (from this where status = 'used')
          group by all
      ),
      pairs as (
          select now.*, before.tested as tested_before, before.positive as positive_before,
              before.days as days_before
          from weeks as now inner join weeks as before on now.week = before.week + 7
      )
      select week,
          if(days >= 5 and days_before >= 5 and greatest(tested, tested_before) >= 500,
              (tested / days) / (tested_before / days_before), 1) as volume_ratio,
          -- Positives are padded, so that small counts cannot trip it.
          (positive + 10) / ((positive + positive_before) * tested / (tested + tested_before) + 10)
              / ((positive_before + 10)
                  / ((positive + positive_before) * tested_before / (tested + tested_before) + 10))
              as positivity_ratio
      from pairs where tested + tested_before > 0
    identify: [week]
    expectations:
      steady_volume:
        type: expect_column_values_to_be_between
        kwargs: {column: volume_ratio, min_value: 0.33, max_value: 3}
        on_failure: warn
        message: >
          Swabs a day changed more than threefold in a week. Check for a missing or doubled
          delivery.
      steady_positivity:
        type: expect_column_values_to_be_between
        kwargs: {column: positivity_ratio, min_value: 0.25, max_value: 4}
        on_failure: warn
        message: >
          Positivity changed more than fourfold in a week. Check how the results are coded.

  - query: |
      select
          (
              select sum(population) filter (region in (select region from intermediate.int_swab_cells))
                  / nullif(sum(population), 0)
              from intermediate.int_swab_population
          ) as population_covered,
          sum(n_positive) / nullif(sum(n_tested), 0) as positivity
      from intermediate.int_swab_cells
      having count(*) > 0 and exists (from this where status = 'used')
    expectations:
      covers_population:
        type: expect_column_values_to_be_between
        kwargs: {column: population_covered, min_value: 0.8}
        on_failure: warn
        message: >
          Regions with swabs hold under 80% of the population, so the overall estimate is largely
          a guess. Give a population of the surveyed regions alone.
      plausible_positivity:
        type: expect_column_values_to_be_between
        kwargs: {column: positivity, max_value: 0.8}
        on_failure: warn
        message: >
          Over 80% of swabs are positive. Check that the codes or columns are not swapped.
