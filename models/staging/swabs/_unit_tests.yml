unit_tests:
  - name: rows_are_typed_and_keep_their_first_fault
    model: stg_visits
    overrides:
      macros: {is_incremental: false, lasting_load_id: source.load_id}
    given:
      - input: source('study_yml', 'settings')
        rows: []
      - input: source('study_yml', 'files')
        rows: []
      - input: source('swabs', 'visits')
        rows:
          - {file_number: 0, row_number: 2, participant_id: " 007", age: "34", result: Detected}
          - {file_number: 0, row_number: 3, participant_id: NA, age: old, result: maybe}
          - {file_number: 1, row_number: 2, age: "34"}
          - {file_number: 1, row_number: 3, age: "34", result: "#REF!", fault: is an error,
             fault_column: result, fault_value: "#REF!"}
          - {file_number: 2, fault: a message about the whole file}
      - input: ref('stg_values')
        format: csv
        rows: |
          input,file_number,column_name,text,value,fault
          visits,0,age,34,34,
          visits,1,age,34,34,
          visits,0,age,old,,is not a number
          visits,0,result,Detected,positive,
          visits,0,result,maybe,,is not a result
    expect:
      format: csv
      rows: |
        file_number,row_number,participant_id,age,result,has_result,fault_column,fault_value
        0,2,007,34,positive,true,,
        0,3,,,,true,age,old
        1,2,,34,,false,,
        1,3,,34,,true,result,#REF!
