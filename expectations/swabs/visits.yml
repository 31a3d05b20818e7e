batches:
  - query: |
      select date_trunc('week', visit_date)::date as week, avg((result = 'void')::int) as void_rate
      from this where took_place and result != 'pending'
      group by all having count(*) >= 100
    identify: [week]
    expectations:
      void_rate:
        type: expect_column_values_to_be_between
        kwargs: {column: void_rate, max_value: 0.1}
        on_failure: warn
        message: >
          Over 10% of a week's swabs are void. Ask the laboratory why.

  - query: |
      with changing as (  -- narrows the rows first, since counting distinct texts is slow
          select hash(participant_id) from this group by all
          having min(hash(sex, household_id, age)) < max(hash(sex, household_id, age))
      )
      select participant_id, count(distinct sex) as n_sexes, count(distinct household_id) as n_households,
          max(age) - min(age) - (max(visit_date) - min(visit_date)) // 365 as age_jump
      from this
      where took_place and participant_id is not null and hash(participant_id) in (from changing)
      group by all having n_sexes > 1 or n_households > 1 or age_jump > 1
    identify: [participant_id]
    expectations:
      steady_sex:
        type: expect_column_values_to_be_between
        kwargs: {column: n_sexes, max_value: 1}
        on_failure: warn
        message: >
          A participant's sex changes between visits. Check that no two people share an ID.
      steady_age:
        type: expect_column_values_to_be_between
        kwargs: {column: age_jump, max_value: 1}
        on_failure: warn
        message: >
          A participant's age changes by more than the time between visits. Check the ages and
          IDs.
      one_household:
        type: expect_column_values_to_be_between
        kwargs: {column: n_households, max_value: 1}
        on_failure: warn
        message: >
          A participant is in several households. Check that IDs are unique across households.

  - query: |
      select max(age) as oldest, min(least(ct_n, ct_s, ct_orf1ab)) as lowest_ct
      from this where status = 'used' having count(*) > 0
    expectations:
      plausible_age:
        type: expect_column_values_to_be_between
        kwargs: {column: oldest, max_value: 110}
        on_failure: warn
        message: An age is over 110. Check for a code that stands for no answer.
      plausible_ct:
        type: expect_column_values_to_be_between
        kwargs: {column: lowest_ct, min_value: 5}
        on_failure: warn
        message: >
          A Ct value is under 5. Check that the column holds Ct values, not yes or no.

  - query: |
      select participant_id, visit_date, count(*) as n_rows
      from this where status = 'used' and participant_id is not null
      group by participant_id, visit_date, pathogen_key having count(*) > 1
    identify: [participant_id, visit_date]
    expectations:
      one_visit_a_day:
        type: expect_column_values_to_be_between
        kwargs: {column: n_rows, max_value: 1}
        on_failure: warn
        message: >
          A participant has several visits on one day, under different IDs. All are counted.
