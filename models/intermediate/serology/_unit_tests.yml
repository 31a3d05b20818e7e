unit_tests:
  - name: equivocal_rules_set_the_cut_off
    model: int_assays
    given:
      - input: ref('stg_assays')
        format: sql
        rows: |
          select 'Own' as assay, 10.0 as positive_from, 8.0 as equivocal_from, null as equivocal
          union all select 'abbott', null, null, 'negative'
      - input: ref('phe_assays')
        format: csv
        rows: |
          assay,positive_from,equivocal_from,equivocal
          abbott,1.4,0.8,positive
          other,1.4,0.8,positive
    expect:
      format: csv
      rows: |
        assay,cut_off
        own,10
        abbott,1.4
        other,0.8

  - name: samples_are_classed_at_their_cut_offs
    model: int_serology_sample_rows
    given:
      - input: ref('stg_serology_samples')
        format: csv
        rows: |
          row_number,assay,result,value,age
          1,e,,1.1,
          2,e,,1.09,
          3,a,,0.8,
          4,e,equivocal,,
          5,a,equivocal,,
          6,e,negative,9,
          7,e,,<0.15,
          8,e,,>8.0,
          9,e,,<1.1,
          10,e,,<=1.1,
          11,e,,>1,
          12,x,,5,
          13,e,,,
          14,e,,2,16
          15,e,,2,69
          16,e,,2,70
      - input: ref('int_assays')
        format: csv
        rows: |
          assay,equivocal_is_positive,cut_off
          e,false,1.1
          a,true,0.8
      - input: ref('int_serology_collections')
        format: sql
        rows: |
          select 'all' as collection, [17] as age_groups, 69 as max_age
      - input: ref('stg_settings')
        rows: []
    expect:
      format: csv
      rows: |
        row_number,is_positive,status
        1,true,used
        2,false,used
        3,true,used
        4,false,used
        5,true,used
        6,false,used
        7,false,used
        8,true,used
        9,false,used
        10,,rejected
        11,,rejected
        12,,rejected
        13,,excluded
        14,true,excluded
        15,true,used
        16,true,excluded

  - name: age_groups_default_to_decades
    model: int_serology_age_groups
    given:
      - input: ref('int_serology_sample_rows')
        format: csv
        rows: |
          status,collection,age
          used,a,17
          used,a,31
          used,b,5
          used,c,101
      - input: ref('int_serology_count_rows')
        format: csv
        rows: |
          status,collection,age_group
          used,d,65+
      - input: ref('int_serology_collections')
        format: sql
        rows: |
          select 'a' as collection, null as age_groups, null as max_age
          union all select 'b', [1, 5], 18
          union all select 'c', null, null
      - input: ref('int_population')
        rows: []
    expect:
      format: csv
      rows: |
        collection,age_group
        a,10-19
        a,20-29
        a,30-39
        b,1-4
        b,5-18
        c,90+
        d,65+

  - name: samples_go_by_period_or_week_and_counts_by_their_middle_day
    model: int_serology_cells
    given:
      - input: ref('int_serology_age_groups')
        rows: []
      - input: ref('int_serology_sample_rows')
        format: csv
        rows: |
          status,collection,assay,period_key,sample_date,is_positive
          used,a,e,one,2020-05-01,true
          used,a,e,one,2020-05-20,false
          used,b,e,,2020-05-03,false
      - input: ref('int_serology_count_rows')
        format: csv
        rows: |
          status,collection,assay,start_date,end_date,n_positive,n_equivocal,n_negative
          used,c,a,2020-06-05,2020-06-08,1,2,4
      - input: ref('int_assays')
        format: csv
        rows: |
          assay,equivocal_is_positive
          a,true
      - input: ref('int_regions')
        rows: []
      - input: ref('int_areas')
        rows: []
      - input: ref('int_districts')
        rows: []
      - input: ref('stg_settings')
        rows: []
    expect:
      format: csv
      rows: |
        collection,date,start_date,end_date,n_tested,n_positive
        a,2020-05-01,2020-05-01,2020-05-20,1,1
        a,2020-05-20,2020-05-01,2020-05-20,1,0
        b,2020-05-03,2020-04-27,2020-05-03,1,0
        c,2020-06-06,2020-06-05,2020-06-08,7,3

  - name: windows_roll_back_from_the_latest_sample
    model: int_serology_windows
    given:
      - input: ref('int_serology_cells')
        format: csv
        rows: |
          collection,assay,has_period,is_counted,date
          a,e,false,false,2020-06-01
          a,e,false,false,2020-07-06
          b,e,false,false,2020-06-02
          b,e,false,false,2020-07-06
      - input: ref('int_serology_collections')
        format: sql
        rows: |
          select unnest(['a', 'b']) as collection,
            cast([] as struct(start_date date, end_date date)[]) as windows
    expect:
      format: csv
      rows: |
        collection,start_date,end_date
        a,2020-06-09,2020-07-06
        a,2020-06-02,2020-06-29
        a,2020-05-26,2020-06-22
        b,2020-06-09,2020-07-06
        b,2020-06-02,2020-06-29

  - name: a_split_band_is_shared_by_year
    model: int_serology_population
    given:
      - input: ref('int_population')
        format: csv
        rows: |
          region,age_from,age_to,population
          North,0,9,100
          North,10,19,200
          North,90,,7
      - input: ref('int_serology_designs')
        format: csv
        rows: |
          collection,uses_region,uses_age,uses_sex
          a,false,true,false
      - input: ref('int_serology_collections')
        format: sql
        rows: |
          select 'a' as collection, [1] as age_groups, 18 as max_age
      - input: ref('int_serology_age_groups')
        format: csv
        rows: |
          collection,age_group,age_from,age_to
          a,1-4,1,4
          a,5-18,5,18
      - input: ref('int_serology_cells')
        rows: []
      - input: source('study_yml', 'settings')
        rows: []
      - input: ref('int_areas')
        rows: []
    expect:
      format: csv
      rows: |
        age_group,population
        1-4,40
        5-18,230
