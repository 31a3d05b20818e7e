unit_tests:
  - name: a_lone_date_far_from_the_rest_strays
    model: int_swab_dates
    given:
      - input: ref('raw_settings')
        format: sql
        rows: |
          select date '2020-05-02' as swab_start_date, cast(null as date) as swab_end_date,
            90 as max_date_gap_days
      - input: ref('stg_visits')
        rows: []
      - input: ref('stg_swab_counts')
        format: csv
        rows: |
          date,span_days
          2020-05-01,
          2020-05-01,7
          2020-05-11,2
          2020-05-18,
          2020-10-01,
          2002-05-18,
          2025-05-18,
      - input: ref('int_swab_design')
        format: csv
        rows: |
          source
          swab_counts
    expect:
      format: csv
      rows: |
        date,is_outside,is_stray
        2020-05-01,true,false
        2020-05-04,false,false
        2020-05-11,false,false
        2020-05-18,false,false
        2020-10-01,false,false
        2002-05-18,true,false
        2025-05-18,false,true

  - name: counts_are_checked_and_placed
    model: int_swab_count_rows
    given:
      - input: ref('stg_swab_counts')
        format: csv
        rows: |
          row_number,n_tested,n_positive,region,region_key,local_authority,local_authority_key
          1,5,5,north,north,,
          2,5,6,north,north,,
          3,5,0,,,X,x
          4,5,0,,,Y,y
          5,5,0,,,,
      - input: ref('int_population')
        rows: []
      - input: ref('int_swab_design')
        format: csv
        rows: |
          source,uses_region
          swab_counts,true
      - input: ref('int_swab_dates')
        rows: []
      - input: ref('int_districts')
        format: csv
        rows: |
          spelling_key,district,region_key
          x,x,north
      - input: ref('int_regions')
        format: csv
        rows: |
          geography,region_key,region
          region,north,North
    expect:
      format: csv
      rows: |
        row_number,region,status,fault_column
        1,North,used,
        2,North,rejected,n_positive
        3,North,used,
        4,,rejected,local_authority
        5,,excluded,

  - name: counted_age_groups_span_their_own_ages
    model: int_swab_age_groups
    given:
      - input: ref('int_swab_design')
        format: csv
        rows: |
          source,uses_age
          swab_counts,true
      - input: ref('int_swab_count_rows')
        format: csv
        rows: |
          status,age_group
          used,5-12
          used,18-64
          rejected,65+
      - input: ref('raw_settings')
        format: sql
        rows: |
          select [2, 17] as swab_age_groups
    expect:
      format: csv
      rows: |
        age_group,age_from,age_to
        5-12,5,12
        13-17,13,17
        18-64,18,64

  - name: the_population_is_split_like_the_swabs
    model: int_swab_population
    given:
      - input: ref('int_swab_design')
        format: csv
        rows: |
          uses_region,uses_sex,uses_districts
          true,false,true
      - input: ref('int_swab_age_groups')
        format: csv
        rows: |
          age_group,age_from,age_to
          2+,2,
      - input: ref('int_population')
        format: csv
        rows: |
          region,district,sex,age_from,population
          North,x,female,2,10
          North,x,male,50,20
          North,y,male,2,100
          North,,male,2,200
          North,,male,0,1000
      - input: ref('int_boosted_districts')
        format: csv
        rows: |
          district,region,stratum
          x,North,North (boosted)
    expect:
      format: csv
      rows: |
        stratum,region,age_group,sex,population
        North (boosted),North,2+,all,30
        North,North,2+,all,300

  - name: count_rows_for_one_cell_add_up
    model: int_swab_cells
    given:
      - input: ref('int_visits')
        rows: []
      - input: ref('int_swab_count_rows')
        format: csv
        rows: |
          status,date,region,age_group,n_tested,n_positive
          used,2020-05-02,North,5-12,10,1
          used,2020-05-02,North,13-17,5,2
          used,2020-05-01,North,5-12,7,0
          used,2020-05-03,North,5-12,0,0
          rejected,2020-05-01,North,5-12,1,9
      - input: ref('int_swab_design')
        format: csv
        rows: |
          uses_age,uses_sex
          false,false
      - input: ref('int_boosted_districts')
        rows: []
    expect:
      format: csv
      rows: |
        date,stratum,age_group,n_tested,n_positive
        2020-05-01,North,all,7,0
        2020-05-02,North,all,15,3
