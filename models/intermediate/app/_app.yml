models:
  - name: int_app_dates
    description: One row for each date with reports, marked where it strays far from the rest.

  - name: int_app_user_rows
    description: Each row of app_users with its region and its status.

  - name: int_app_population
    description: The population by the app's regions, areas, age groups and sexes.

  - name: int_app_users
    description: >
      One row for each user ID, with the cell that the user belongs to. Users who are left out
      stay, so that their reports are not taken for faults.

  - name: int_app_report_rows
    description: Each row of app_reports with the classifier's score and its status.

  - name: int_app_days
    description: >
      One row for each user and day with a report: its state, its run, and the time that it
      covers.

  - name: int_app_test_rows
    description: Each row of app_tests with its status. The used ones are the valid swab tests.

  - name: int_app_spells
    description: >
      One row for each illness that both a test and the classifier found, with its onset and its
      end.

  - name: int_app_daily
    description: Observed time, new illness and invited tests by day and cell.

  - name: int_app_calendar
    description: One row for each day from the first observed time to the last report.

  - name: int_app_incidence
    description: >
      Incidence by day and region, with all users and without those who were sick at sign-up.

  - name: int_app_recovery
    description: >
      The share recovered by each day from onset. The default curve comes second-hand from the
      COVID Symptom Study's reports.

  - name: int_app_prevalence
    description: Prevalence for each row of int_app_incidence.

  - name: int_app_standardised
    description: >
      The mean and variance of each region's incidence, standardised to its ages and sexes.

  - name: int_app_regional_days
    description: Each region's counts on every day, zeros included.

  - name: int_app_findings
    description: Findings about what the symptom app can and cannot estimate.

  - name: int_app_comparisons
    description: This source's rows of source_comparison.

  - name: int_app_last_day
    description: One row, with the last day of this source's data.
