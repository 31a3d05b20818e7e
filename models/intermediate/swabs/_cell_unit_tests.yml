unit_tests:
  - name: a_lone_date_far_from_the_rest_strays
    model: int_swab_dates
    given:
      - input: ref('stg_settings')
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
      - input: ref('totals_among_details')
        rows: []
      - input: source('study_yml', 'settings')
        rows: []
      - input: ref('int_pathogens')
        rows: []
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
        format: sql
        rows: |
          select true as uses_age, true as has_bands, [2, 17] as age_starts
      - input: ref('int_swab_count_rows')
        format: csv
        rows: |
          status,age_group
          used,5-12
          used,18-64
          rejected,65+
      - input: ref('int_visit_rows')
        rows: []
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
      - input: ref('int_swab_cells')
        rows: []
      - input: source('study_yml', 'settings')
        rows: []
      - input: ref('int_areas')
        rows: []
    expect:
      format: csv
      rows: |
        stratum,region,age_group,sex,population
        North (boosted),North,2+,all,30
        North,North,2+,all,300

  - name: count_rows_for_one_cell_add_up
    model: int_pathogen_cells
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
      - input: ref('int_areas')
        rows: []
      - input: ref('int_pathogens')
        rows: []
      - input: ref('int_used_visits')
        rows: []
    expect:
      format: csv
      rows: |
        date,stratum,age_group,n_tested,n_positive
        2020-05-01,North,all,7,0
        2020-05-02,North,all,15,3

  - name: groups_split_the_boost_of_a_region
    model: int_boosted_districts
    given:
      - input: ref('int_boosted_area_rows')
        format: csv
        rows: |
          status,local_authority,group
          used,X,east
          used,Y,
          used,Z,
      - input: ref('ons_boosted_areas')
        format: csv
        rows: |
          local_authority
          E1
      - input: ref('int_population')
        format: csv
        rows: |
          district,region,population
          x,North,1
          y,North,1
      - input: ref('int_districts')
        format: csv
        rows: |
          spelling_key,district
          x,x
          y,y
    expect:
      format: csv
      rows: |
        district,stratum
        x,"North (boosted, east)"
        y,North (boosted)
        z,

  - name: sars_cov_2_is_first_and_spellings_merge
    model: int_pathogens
    given:
      - input: ref('stg_settings')
        format: sql
        rows: |
          select [{'name': 'Flu A', 'result': null::varchar, 'has_curve': true,
            'has_generation_time': false}] as pathogens
      - input: ref('stg_visits')
        format: csv
        rows: |
          pathogen
          flu-a
          RSV
          COVID-19
      - input: ref('stg_swab_counts')
        rows: []
      - input: ref('stg_declared')
        rows: []
      - input: source('study_yml', 'settings')
        rows: []
    expect:
      format: csv
      rows: |
        rank,outcome,dataset,has_curve
        1,COVID-19,positive,true
        2,Flu A,pathogen: Flu A,true
        3,RSV,pathogen: RSV,false

  - name: default_age_groups_move_to_the_edges_of_bands
    model: int_swab_design
    given:
      - input: ref('stg_visits')
        rows: []
      - input: ref('stg_swab_counts')
        rows: []
      - input: source('study_yml', 'settings')
        rows: []
      - input: ref('stg_settings')
        format: sql
        rows: |
          select [2, 12, 17, 70] as swab_age_groups
      - input: ref('int_population')
        format: csv
        rows: |
          age_from,age_to
          0,9
          10,19
          20,
    expect:
      format: sql
      rows: |
        select 'visits' as source, false as has_region, false as has_age, false as has_bands,
          false as has_sex, false as has_period, false as has_survey_weight,
          false as has_survey_cluster, false as has_survey_stratum, false as uses_districts,
          false as population_has_region, false as uses_region, true as population_has_age,
          false as uses_age, false as population_has_sex, false as uses_sex,
          [0, 10, 20] as age_starts
