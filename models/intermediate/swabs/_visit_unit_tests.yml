unit_tests:
  - name: results_are_called_from_ct_values
    description: >
      N or ORF1ab makes a positive, and S alone does not. A stated result wins. Beside a result
      column, a row with nothing is pending.
    model: int_visit_rows
    given:
      - input: ref('stg_visits')
        format: csv
        rows: |
          row_number,has_result,result,ct_n,ct_s,ct_orf1ab
          1,false,,30,,
          2,false,,0,0,31
          3,false,,,25,
          4,false,,,,
          5,true,negative,20,20,20
          6,true,,,,
          7,true,,22,,
          8,true,,,25,
          9,true,void,22,22,22
      - input: ref('int_population')
        format: csv
        rows: |
          sex
          female
      - input: ref('int_swab_design')
        format: sql
        rows: |
          select true as uses_sex, true as uses_region, true as has_age, false as has_bands,
            [2, 17] as age_starts, false as has_survey_weight, false as has_survey_cluster,
            false as has_survey_stratum
      - input: ref('int_visit_repeats')
        rows: []
      - input: ref('int_swab_dates')
        rows: []
      - input: ref('int_regions')
        format: csv
        rows: |
          geography,region_key,region
          region,north,North
      - input: ref('int_districts')
        rows: []
      - input: ref('int_pathogens')
        rows: []
    expect:
      format: csv
      rows: |
        row_number,result
        1,positive
        2,positive
        3,negative
        4,negative
        5,negative
        6,pending
        7,positive
        8,negative
        9,void

  - name: only_eligible_visits_are_used
    model: int_visit_rows
    given:
      - input: ref('stg_visits')
        format: csv
        rows: |
          row_number,visit_date,age,sex,region,region_key,result
          1,,2,female,NORTH,north,negative
          2,,1,female,North,north,negative
          3,,30,female,North,north,void
          4,,30,,North,north,positive
          5,,,female,North,north,positive
          6,,30,female,,,positive
          7,,30,female,Wales,wales,positive
          8,,30,x,North,north,positive
          9,2020-01-01,30,female,North,north,positive
          10,2030-01-01,30,female,North,north,positive
      - input: ref('int_population')
        format: csv
        rows: |
          sex
          female
      - input: ref('int_swab_design')
        format: sql
        rows: |
          select true as uses_sex, true as uses_region, true as has_age, false as has_bands,
            [2, 17] as age_starts, false as has_survey_weight, false as has_survey_cluster,
            false as has_survey_stratum
      - input: ref('int_visit_repeats')
        rows: []
      - input: ref('int_swab_dates')
        format: csv
        rows: |
          date,is_outside,is_stray
          2020-01-01,true,false
          2030-01-01,false,true
      - input: ref('int_regions')
        format: csv
        rows: |
          geography,region_key,region
          region,north,North
      - input: ref('int_districts')
        rows: []
      - input: ref('int_pathogens')
        rows: []
    expect:
      format: csv
      rows: |
        row_number,status,fault_column,took_place
        1,used,,true
        2,excluded,,true
        3,excluded,,true
        4,excluded,,true
        5,excluded,,true
        6,excluded,,true
        7,rejected,region,false
        8,rejected,sex,false
        9,excluded,,true
        10,rejected,visit_date,false

  - name: repeats_go_by_id_alone
    model: int_visit_repeats
    given:
      - input: ref('stg_visits')
        format: csv
        rows: |
          file_number,row_number,visit_id,participant_id,visit_date,result
          0,1,a,p,2020-05-01,negative
          1,1,a,p,2020-05-01,positive
          0,2,,q,2020-05-01,negative
          0,3,,q,2020-05-01,negative
          0,4,,q,2020-05-02,negative
          0,5,,,2020-05-01,negative
          0,6,,,2020-05-01,negative
          0,7,b,r,2020-05-01,negative
          0,8,b,r,2020-05-01,positive
          0,9,,s,2020-05-01,positive
          0,10,,s,2020-05-01,void
    expect:
      format: csv
      rows: |
        file_number,row_number,is_corrected,is_conflict
        0,1,true,false
        0,3,false,false
        0,7,false,true
        0,8,false,true
        0,10,false,false

  - name: answers_are_carried_forward_and_then_back
    description: >
      Contact was first asked on 8 May, and is not carried back past that day.
    model: int_visit_answers
    given:
      - input: ref('int_households')
        rows: []
      - input: ref('int_visit_rows')
        format: csv
        rows: |
          took_place,row_number,participant_id,visit_date,work_location,contact_hospital
          true,1,a,2020-05-01,,
          true,2,a,2020-05-08,home,
          true,3,a,2020-05-15,,self
          true,4,a,2020-05-22,both,
          false,5,a,2020-05-10,outside_home,
          true,6,b,2020-05-08,,no
          true,7,,2020-05-01,home,
          true,8,,2020-05-02,,
      - input: ref('int_factor_levels')
        rows: []
    expect:
      format: csv
      rows: |
        participant_id,visit_date,work_location,work_location_imputed,contact_hospital,contact_hospital_imputed
        a,2020-05-01,home,true,,false
        a,2020-05-08,home,false,self,true
        a,2020-05-15,home,true,self,false
        a,2020-05-22,both,false,self,true
        b,2020-05-08,,false,no,false
        ,2020-05-01,home,false,,false
        ,2020-05-02,,false,,false

  - name: symptoms_reach_one_visit_each_way
    model: int_visit_answers
    given:
      - input: ref('int_households')
        rows: []
      - input: ref('int_visit_rows')
        format: csv
        rows: |
          took_place,participant_id,visit_date,symptoms
          true,a,2020-05-01,false
          true,a,2020-05-02,
          true,a,2020-05-03,true
          true,a,2020-05-04,
          true,a,2020-05-05,
          true,a,2020-05-06,
          true,a,2020-05-07,false
          true,b,2020-05-03,
      - input: ref('int_factor_levels')
        rows: []
    expect:
      format: csv
      rows: |
        participant_id,visit_date,symptoms,symptoms_around
        a,2020-05-01,false,false
        a,2020-05-02,,true
        a,2020-05-03,true,true
        a,2020-05-04,,true
        a,2020-05-05,,
        a,2020-05-06,,false
        a,2020-05-07,false,false
        b,2020-05-03,,

  - name: household_features_follow_the_imputed_household
    model: int_visit_answers
    given:
      - input: ref('int_households')
        format: csv
        rows: |
          household_id,participant_id,household_size,n_children,lives_with_17_24
          h,a,2,0,true
          k,a,4,1,false
      - input: ref('int_visit_rows')
        format: csv
        rows: |
          took_place,participant_id,visit_date,household_id
          true,a,2020-05-01,
          true,a,2020-05-02,h
          true,a,2020-05-03,k
          true,a,2020-05-04,
          true,b,2020-05-01,
      - input: ref('int_factor_levels')
        rows: []
    expect:
      format: csv
      rows: |
        participant_id,visit_date,household_id,counted_size,counted_children,lives_with_17_24
        a,2020-05-01,h,2,0,true
        a,2020-05-02,h,2,0,true
        a,2020-05-03,k,4,1,false
        a,2020-05-04,k,4,1,false
        b,2020-05-01,,,,

  - name: households_count_each_member_once
    model: int_households
    given:
      - input: ref('int_visit_rows')
        format: csv
        rows: |
          took_place,household_id,participant_id,age
          true,h,a,15
          true,h,a,16
          true,h,b,24
          true,h,c,16
          true,k,d,17
          true,k,e,20
          true,,f,20
    expect:
      format: csv
      rows: |
        participant_id,household_size,n_children,lives_with_17_24
        a,3,1,true
        b,3,1,false
        c,3,1,true
        d,2,0,true
        e,2,0,true

  - name: evidence_classes
    description: >
      The 97.5th percentile of the mean Cts 20 and 30 is 29.75.
    model: int_used_visits
    given:
      - input: ref('stg_settings')
        format: sql
        rows: |
          select cast(null as double) as ct_threshold
      - input: ref('int_visit_rows')
        format: csv
        rows: |
          status,result,ct_n,ct_s
          used,positive,20,20
          used,positive,29,31
          used,positive,38,
      - input: ref('int_visit_answers')
        format: csv
        rows: |
          visit_id,status,result,ct_n,ct_s,symptoms_around,patient_facing,resident_facing
          two genes,used,positive,37,38,,,
          under,used,positive,29.7,,,,
          at,used,positive,29.75,,false,false,false
          symptoms,used,positive,36,,true,,
          patients,used,positive,36,,,true,
          residents,used,positive,36,,,,true
          no genes,used,positive,,,true,,
          negative,used,negative,,25,,,
          void,excluded,void,,,,,
      - input: ref('int_swab_age_groups')
        rows: []
      - input: ref('int_swab_design')
        format: csv
        rows: |
          uses_sex
          false
      - input: ref('int_boosted_districts')
        rows: []
      - input: ref('int_areas')
        rows: []
    expect:
      format: csv
      rows: |
        visit_id,evidence
        two genes,high
        under,moderate
        at,low
        symptoms,moderate
        patients,moderate
        residents,moderate
        no genes,unknown
        negative,

  - name: visits_get_strata_age_groups_and_household_features
    model: int_used_visits
    given:
      - input: ref('stg_settings')
        format: sql
        rows: |
          select 34.0 as ct_threshold
      - input: ref('int_visit_rows')
        rows: []
      - input: ref('int_visit_answers')
        format: csv
        rows: |
          visit_id,status,age,region,district,counted_size,household_size
          a,used,16,North,x,2,5
          b,used,17,North,y,2,
          c,used,101,South,x,,
      - input: ref('int_swab_age_groups')
        format: csv
        rows: |
          age_group,age_from,age_to
          2-16,2,16
          17+,17,
      - input: ref('int_swab_design')
        format: csv
        rows: |
          uses_sex
          false
      - input: ref('int_boosted_districts')
        format: csv
        rows: |
          district,region,stratum
          x,North,North (boosted)
      - input: ref('int_areas')
        rows: []
    expect:
      format: csv
      rows: |
        visit_id,age_group,stratum,is_boosted,household_size,sex
        a,2-16,North (boosted),true,5,all
        b,17+,North,false,2,all
        c,17+,South,false,,all
