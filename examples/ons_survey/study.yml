# The extract of the ONS COVID-19 Infection Survey, which accredited researchers get from ONS.
# Put it, the mid-year population workbook and an areas file in an inputs folder beside this file.
# The columns participant_id and hh_id identify people and households; use your extract's names.
name: ONS COVID-19 Infection Survey, England
inputs:
  visits:
    path: data_participant_clean*.csv
    keep: {country: ["0"]}
    columns:
      household_id: hh_id
      age: age_at_visit
      region: gor9d
      local_authority: geography_code
      result: result_combined
      symptoms: sympt_now_any
      patient_facing: patient_facing_clean
      household_size: hhsize
    values:
      sex: {1: male, 2: female}
      region: {
        1: E12000001, 2: E12000002, 3: E12000003, 4: E12000004, 5: E12000005,
        6: E12000006, 7: E12000007, 8: E12000008, 9: E12000009,
      }
      result: {0: negative, 1: positive, 7: void, 8: void, 9: void, 10: void, 11: void}
      patient_facing: {0: no, 1: yes, 2: no}
      work_location: {
        1: home, 2: outside_home, 3: both, 4: not_applicable, -8: not_applicable, -9: not_applicable,
      }
      ethnicity: {
        1: white, 2: white, 3: white, 4: white, 5: mixed, 6: mixed, 7: mixed, 8: mixed,
        9: asian, 10: asian, 11: asian, 12: asian, 13: asian, 14: black, 15: black, 16: black,
        17: other, 18: other,
      }
  population:
    path: ukmidyearestimates*.xls*
