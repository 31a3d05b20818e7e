models:
  - name: stg_app_users
    description: One row for each row of app_users, typed, with its first fault.

  - name: stg_app_reports
    description: One row for each row of app_reports, typed, with its first fault.

  - name: stg_app_tests
    description: One row for each row of app_tests, typed, with its first fault.
