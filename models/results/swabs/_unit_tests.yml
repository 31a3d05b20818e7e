unit_tests:
  - name: weeks_start_on_monday_and_margins_count_once
    model: observed_weekly
    given:
      - input: ref('input_gate')
        rows: []
      - input: ref('int_pathogens')
        rows: []
      - input: ref('int_pathogen_cells')
        format: csv
        rows: |
          date,region,age_group,n_tested,n_positive
          2020-04-26,North,all,10,1
          2020-04-27,North,all,20,2
          2020-05-03,South,all,30,0
    expect:
      format: csv
      rows: |
        week_start,region,age_group,n_tested,observed
        2020-04-20,North,all,10,0.1
        2020-04-20,all,all,10,0.1
        2020-04-27,North,all,20,0.1
        2020-04-27,South,all,30,0
        2020-04-27,all,all,50,0.04

  - name: an_unsampled_group_has_a_share_of_zero
    model: representativeness
    given:
      - input: ref('input_gate')
        rows: []
      - input: ref('int_swab_cells')
        format: csv
        rows: |
          region,age_group,sex,n_tested
          North,all,all,10
      - input: ref('int_swab_population')
        format: csv
        rows: |
          region,age_group,sex,population
          North,all,all,25
          South,all,all,75
    expect:
      format: csv
      rows: |
        region,sample_share,population_share
        North,1,0.25
        South,0,0.75
        all,1,1
