unit_tests:
  - name: dates_are_decided_for_each_file
    model: stg_date_values
    given:
      - input: ref('stg_distinct_values')
        format: csv
        rows: |
          input,column_name,is_missing,file_number,type,text,clean_text,date_order
          i,c,false,1,date,"04/05/2020","04/05/2020",
          i,c,false,1,date,"27/04/2020","27/04/2020",
          i,c,false,1,date,"31/04/2020","31/04/2020",
          i,c,false,2,date,"04/05/20","04/05/20",
          i,c,false,2,date,"4/27/20","4/27/20",
          i,c,false,3,date,"04/05/2020","04/05/2020",mdy
          i,c,false,3,date,"27/04/2020","27/04/2020",mdy
          i,c,false,4,date,"2020-04-26T23:30:00+01:00","2020-04-26T23:30:00+01:00",
          i,c,false,4,date,"20200426","20200426",
          i,c,false,4,date,"43947","43947",
          i,c,false,4,date,"26apr2020","26apr2020",
          i,c,false,4,date,"Sunday, April 26th, 2020","Sunday, April 26th, 2020",
          i,c,false,4,date,"0202-04-26","0202-04-26",
          i,c,false,5,date,"200426","200426",ymd
      - input: ref('value_spellings')
        rows: []
    expect:
      format: csv
      rows: |
        file_number,text,value,is_ambiguous
        1,"04/05/2020",2020-05-04,false
        1,"27/04/2020",2020-04-27,false
        1,"31/04/2020",,false
        2,"04/05/20",2020-04-05,false
        2,"4/27/20",2020-04-27,false
        3,"04/05/2020",2020-04-05,false
        3,"27/04/2020",,false
        4,"2020-04-26T23:30:00+01:00",2020-04-26,false
        4,"20200426",2020-04-26,false
        4,"43947",2020-04-26,false
        4,"26apr2020",2020-04-26,false
        4,"Sunday, April 26th, 2020",2020-04-26,false
        4,"0202-04-26",,false
        5,"200426",2020-04-26,false

  - name: dates_that_leave_their_order_open_are_ambiguous
    model: stg_date_values
    given:
      - input: ref('stg_distinct_values')
        format: csv
        rows: |
          input,column_name,is_missing,file_number,type,text,clean_text,date_order
          i,c,false,1,date,"04/05/2020","04/05/2020",
          i,c,false,1,date,"05/05/2020","05/05/2020",
          i,c,false,2,date,"05/05/2020","05/05/2020",
          i,c,false,3,date,"20-04-26","20-04-26",
          i,c,false,3,date,"20-04-27","20-04-27",
          i,c,false,3,date,"20-04-28","20-04-28",
          i,c,false,4,date,"13/04/2020","13/04/2020",
          i,c,false,4,date,"04/13/2020","04/13/2020",
      - input: ref('value_spellings')
        rows: []
    expect:
      format: csv
      rows: |
        file_number,text,is_ambiguous
        1,04/05/2020,true
        1,05/05/2020,true
        2,05/05/2020,false
        3,20-04-26,true
        3,20-04-27,true
        3,20-04-28,true
        4,13/04/2020,true
        4,04/13/2020,true

  - name: decimal_marks_are_decided_for_each_file
    model: stg_number_values
    given:
      - input: ref('stg_distinct_values')
        format: csv
        rows: |
          input,column_name,is_missing,file_number,type,text,clean_text,decimal_mark
          i,c,false,1,integer,"1,234","1,234",
          i,c,false,1,integer,"1,000","1,000",
          i,c,false,1,integer,"12.0","12.0",
          i,c,false,1,integer,"2.5","2.5",
          i,c,false,2,integer,"1.000","1.000",
          i,c,false,2,integer,"250","250",
          i,c,false,2,integer,"12 345","12 345",
          i,c,false,3,number,"24,5","24,5",
          i,c,false,3,number,"1,234","1,234",
          i,c,false,4,number,"1.234","1.234",
          i,c,false,5,number,"1,234","1,234",","
          i,c,false,6,age,"90+","90+",
          i,c,false,7,integer,"1e+05","1e+05",
          i,c,false,8,number,"1,234","1,234",
          i,c,false,9,number,"1.250","1.250",
          i,c,false,9,number,"850","850",
          i,c,false,10,reading,"1.250","1.250",
          i,c,false,10,reading,">250",">250",
          i,c,false,10,reading,"0.400","0.400",
          i,c,false,11,number,"1.250","1.250",
          i,c,false,11,number,"2","2",
    expect:
      format: csv
      rows: |
        file_number,text,value,is_ambiguous
        1,"1,234",1234,false
        1,"1,000",1000,false
        1,"12.0",12,false
        1,"2.5",,false
        2,"1.000",1000,false
        2,"250",250,false
        2,"12 345",12345,false
        3,"24,5",24.5,false
        3,"1,234",1.234,false
        4,"1.234",1.234,false
        5,"1,234",1.234,false
        6,"90+",90,false
        7,"1e+05",100000,false
        8,"1,234",1234,true
        9,"1.250",1.25,true
        9,"850",850,false
        10,"1.250",1.25,false
        10,">250",250,false
        10,"0.400",0.4,false
        11,"1.250",1.25,false
        11,"2",2,false

  - name: age_groups_take_one_form
    model: stg_age_group_values
    given:
      - input: ref('stg_distinct_values')
        format: csv
        rows: |
          input,column_name,is_missing,file_number,type,text,clean_text,date_order
          i,c,false,1,age_group,"17-24","17-24",
          i,c,false,1,age_group,"20 to 29 years","20 to 29 years",
          i,c,false,1,age_group,"[20,30)","[20,30)",
          i,c,false,1,age_group,"(19,29]","(19,29]",
          i,c,false,1,age_group,"70+","70+",
          i,c,false,1,age_group,"Aged 65 and over","Aged 65 and over",
          i,c,false,1,age_group,">64",">64",
          i,c,false,1,age_group,"<5","<5",
          i,c,false,1,age_group,"7","7",
          i,c,false,1,age_group,"24-17","24-17",
          i,c,false,1,age_group,"adults","adults",
    expect:
      format: csv
      rows: |
        text,value
        "17-24",17-24
        "20 to 29 years",20-29
        "[20,30)",20-29
        "(19,29]",20-29
        "70+",70+
        "Aged 65 and over",65+
        ">64",65+
        "<5",0-4
        "7",7-7
