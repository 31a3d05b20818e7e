unit_tests:
  - name: ages_take_any_form_and_totals_are_left_out
    model: int_population_rows
    given:
      - input: ref('int_area_rows')
        rows: []
      - input: ref('stg_population')
        format: csv
        rows: |
          row_number,region,sex,age,age_group,age_from,age_to
          1,North,male,7-7,,,
          2,North,male,,70+,,
          3,North,male,,,20,29
          4,North,,,,20,29
          5,North,male,,,29,20
      - input: ref('totals_among_details')
        rows: []
    expect:
      format: csv
      rows: |
        row_number,age_from,age_to,status
        1,7,7,used
        2,70,,used
        3,20,29,used
        4,20,29,excluded
        5,29,20,rejected

  - name: the_users_population_replaces_the_default
    model: int_population
    given:
      - input: ref('int_population_rows')
        format: csv
        rows: |
          status,region,population
          used,Île-de-France,10
          used,ile de france,5
      - input: ref('england_population_totals')
        format: csv
        rows: |
          region,population
          London,99
      - input: ref('int_districts')
        rows: []
      - input: ref('int_population_share_rows')
        rows: []
      - input: ref('stg_declared')
        rows: []
      - input: ref('stg_values')
        rows: []
      - input: source('study_yml', 'settings')
        rows: []
    expect:
      format: csv
      rows: |
        region,population
        ile de france,15
