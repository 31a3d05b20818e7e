# The COVID Symptom Study's export, whose data is not public. Put its three tables in an inputs
# folder beside this file. True, False, healthy, not_healthy, the grades of fatigue, the test
# mechanisms and timestamps with a zone are all understood as they stand.
name: COVID Symptom Study
inputs:
  app_users:
    path: patients*.csv
    columns: {user_id: id, sex: gender, local_authority: ladcd}
    values: {sex: {"0": female, "1": male, "2": null, "3": intersex}}
  app_reports:
    path: assessments*.csv
    columns: {user_id: patient_id, reported_at: created_at, healthy: health_status}
  app_tests:
    path: covid_test*.csv
    columns: {user_id: patient_id, test_date: date_taken_specific, invited: invited_to_test}
