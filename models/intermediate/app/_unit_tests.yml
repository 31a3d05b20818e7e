unit_tests:
  - name: nine_healthy_days_and_no_long_gap_make_newly_sick
    description: >
      Users 1 and 2 have eight and nine healthy days, and 3 and 4 gaps of seven and eight. User 5
      has no symptom, and user 6 was unwell too recently.
    model: int_app_days
    given:
      - input: ref('int_app_report_rows')
        format: csv
        rows: |
          status,user_number,date,time_of_day,file_number,is_healthy,is_symptomatic
          used,1,2020-05-01,,0,true,false
          used,1,2020-05-05,,0,true,false
          used,1,2020-05-09,,0,false,true
          used,2,2020-05-01,,0,true,false
          used,2,2020-05-05,,0,true,false
          used,2,2020-05-10,,0,false,true
          used,2,2020-05-11,,0,false,true
          used,3,2020-05-01,,0,true,false
          used,3,2020-05-08,,0,true,false
          used,3,2020-05-15,,0,false,true
          used,4,2020-05-01,,0,true,false
          used,4,2020-05-08,,0,true,false
          used,4,2020-05-16,,0,false,true
          used,5,2020-05-01,,0,true,false
          used,5,2020-05-08,,0,true,false
          used,5,2020-05-10,,0,false,false
          used,6,2020-05-01,,0,false,true
          used,6,2020-05-03,,0,true,false
          used,6,2020-05-10,,0,true,false
          used,6,2020-05-11,,0,false,true
    expect:
      format: csv
      rows: |
        user_number,date,days_observed,is_newly_sick
        1,2020-05-01,0,false
        1,2020-05-05,0,false
        1,2020-05-09,0,false
        2,2020-05-01,0,false
        2,2020-05-05,0,false
        2,2020-05-10,5,true
        2,2020-05-11,1,false
        3,2020-05-01,0,false
        3,2020-05-08,0,false
        3,2020-05-15,7,true
        4,2020-05-01,0,false
        4,2020-05-08,0,false
        4,2020-05-16,0,false
        5,2020-05-01,0,false
        5,2020-05-08,0,false
        5,2020-05-10,2,false
        6,2020-05-01,0,false
        6,2020-05-03,0,false
        6,2020-05-10,7,false
        6,2020-05-11,1,false

  - name: the_last_report_of_a_day_stands
    model: int_app_days
    given:
      - input: ref('int_app_report_rows')
        format: csv
        rows: |
          status,user_number,date,time_of_day,file_number,is_healthy,is_symptomatic
          used,1,2020-05-01,08:00:00,0,false,true
          used,1,2020-05-01,20:00:00,0,true,false
          used,2,2020-05-01,08:00:00,0,true,false
          used,2,2020-05-01,08:00:00,1,false,true
          used,3,2020-05-01,08:00:00,0,false,true
          used,3,2020-05-01,08:00:00,1,true,false
    expect:
      format: csv
      rows: |
        user_number,is_healthy,was_sick_at_sign_up
        1,true,false
        2,false,true
        3,true,false

  - name: a_score_of_one_half_is_exactly_zero
    description: >
      A woman of 43 with loss of smell alone scores -1.32 - 0.43 + 1.75.
    model: int_app_report_rows
    given:
      - input: ref('app_classifier')
        format: csv
        rows: |
          term,coefficient
          intercept,-1.32
          age,-0.01
          male,0.44
          loss_of_smell,1.75
          persistent_cough,0.31
          severe_fatigue,0.49
          skipped_meals,0.39
      - input: ref('stg_app_reports')
        format: csv
        rows: |
          row_number,user_id,reported_at,healthy,loss_of_smell,fatigue,has_fatigue
          1,a,2020-05-01,false,true,no,true
          2,b,2020-05-01,false,true,no,true
          3,b,2020-05-01,false,,severe,true
          4,b,2020-05-01,false,,no,true
          5,b,2020-05-01,true,,,true
          6,x,2020-05-01,true,,,true
          7,c,2020-05-01,true,,,true
      - input: ref('int_app_users')
        format: csv
        rows: |
          user_id,user_number,is_used,year_of_birth,is_male
          a,1,true,1977,false
          b,2,true,1978,false
          c,3,false,1978,true
      - input: ref('int_app_dates')
        rows: []
    expect:
      format: csv
      rows: |
        row_number,score,is_symptomatic,status
        1,0,true,used
        2,0.01,true,used
        3,-1.25,true,used
        4,-1.74,false,used
        5,,false,used
        6,,false,rejected
        7,,false,excluded

  - name: only_swabs_with_a_result_count_once
    model: int_app_test_rows
    given:
      - input: ref('stg_app_tests')
        format: csv
        rows: |
          file_number,row_number,user_id,test_date,result,mechanism
          0,1,a,2020-05-01,positive,swab
          0,2,a,2020-05-01,positive,swab
          1,3,a,2020-05-01,negative,blood
          0,4,a,2020-05-02,failed,swab
          0,5,a,2020-05-03,waiting,
          0,6,a,2020-05-04,negative,spit
          0,7,x,2020-05-04,negative,
      - input: ref('int_app_users')
        format: csv
        rows: |
          user_id,user_number,is_used
          a,1,true
    expect:
      format: csv
      rows: |
        row_number,status
        1,used
        2,excluded
        3,excluded
        4,excluded
        5,excluded
        6,used
        7,rejected

  - name: recovery_is_seven_healthy_days_or_an_earlier_negative
    description: >
      Onset is under seven days before the test. User 3 has only six healthy days, and user 4 is
      at a probability of 0.5, not above it.
    model: int_app_spells
    given:
      - input: ref('int_app_test_rows')
        format: csv
        rows: |
          status,user_number,test_date,result
          used,1,2020-05-10,positive
          used,2,2020-05-10,positive
          used,3,2020-05-10,positive
          used,4,2020-05-10,positive
          used,5,2020-05-10,positive
          used,2,2020-05-14,negative
          used,1,2020-05-25,negative
          used,1,2020-05-09,negative
      - input: ref('int_app_days')
        format: csv
        rows: |
          user_number,date,is_healthy,is_symptomatic,score,run_start
          1,2020-05-03,false,true,-1,
          1,2020-05-04,false,true,-1,
          1,2020-05-10,false,true,0.01,
          1,2020-05-22,true,false,,2020-05-16
          2,2020-05-10,false,true,1,
          2,2020-05-22,true,false,,2020-05-16
          3,2020-05-10,false,true,1,
          3,2020-05-21,true,false,,2020-05-16
          4,2020-05-10,false,true,0,
    expect:
      format: csv
      rows: |
        user_number,onset,has_recovered,days_followed
        1,2020-05-04,true,12
        2,2020-05-10,true,4
        3,2020-05-10,false,5

  - name: recovery_is_kaplan_meier_cut_at_day_30
    model: int_app_recovery
    given:
      - input: ref('int_app_spells')
        format: csv
        rows: |
          has_recovered,days_followed
          true,1
          false,1
          true,29
          true,31
      - input: ref('stg_settings')
        format: sql
        rows: |
          select 2 as app_min_recovery_cases
    expect:
      format: csv
      rows: |
        day,n_at_risk,recovered_share
        0,4,0
        1,4,0.25
        2,2,0.25
        3,2,0.25
        4,2,0.25
        5,2,0.25
        6,2,0.25
        7,2,0.25
        8,2,0.25
        9,2,0.25
        10,2,0.25
        11,2,0.25
        12,2,0.25
        13,2,0.25
        14,2,0.25
        15,2,0.25
        16,2,0.25
        17,2,0.25
        18,2,0.25
        19,2,0.25
        20,2,0.25
        21,2,0.25
        22,2,0.25
        23,2,0.25
        24,2,0.25
        25,2,0.25
        26,2,0.25
        27,2,0.25
        28,2,0.25
        29,2,0.625
        30,1,1

  - name: prevalence_needs_thirty_days
    model: int_app_prevalence
    given:
      - input: ref('int_app_incidence')
        format: sql
        rows: |
          select true as has_all_users, 'all' as region, 1 as population, date '2020-05-01' + i::int as date,
            if(i = 0, 100, 1) as estimate, 0 as lower, 0 as upper
          from range(31) as days (i)
      - input: ref('int_app_recovery')
        format: sql
        rows: |
          select i::int as day, 0.5 as recovered_share from range(31) as days (i)
    expect:
      format: csv
      rows: |
        date,estimate
        2020-05-01,
        2020-05-02,
        2020-05-03,
        2020-05-04,
        2020-05-05,
        2020-05-06,
        2020-05-07,
        2020-05-08,
        2020-05-09,
        2020-05-10,
        2020-05-11,
        2020-05-12,
        2020-05-13,
        2020-05-14,
        2020-05-15,
        2020-05-16,
        2020-05-17,
        2020-05-18,
        2020-05-19,
        2020-05-20,
        2020-05-21,
        2020-05-22,
        2020-05-23,
        2020-05-24,
        2020-05-25,
        2020-05-26,
        2020-05-27,
        2020-05-28,
        2020-05-29,
        2020-05-30,64.5
        2020-05-31,15

  - name: without_an_invited_column_the_newly_sick_were_invited
    model: int_app_daily
    given:
      - input: ref('int_app_days')
        format: csv
        rows: |
          user_number,date,is_newly_sick,days_observed
          1,2020-05-01,true,0
      - input: ref('int_app_test_rows')
        format: csv
        rows: |
          status,user_number,test_date,result,has_invited,invited
          used,1,2020-05-08,positive,false,
          used,1,2020-05-09,positive,false,
          used,1,2020-05-02,positive,true,false
          used,1,2020-06-01,negative,true,true
      - input: ref('int_app_users')
        format: csv
        rows: |
          user_number
          1
    expect:
      format: csv
      rows: |
        date,n_tested,n_positive
        2020-05-08,1,1
        2020-06-01,1,0
