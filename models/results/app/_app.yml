models:
  - name: app_incidence
    description: >
      New symptomatic cases over a trailing window, which lags by about half its length. With no
      tests or no observed time the estimate is null.
    config: {meta: {checks: [daily_series, ordered_limits], shown_as: one_in}}
    data_tests:
      - unique_key: {arguments: {columns: [date, region]}}
    columns:
      - name: date
        data_type: date
        description: The last day of the trailing window.
      - name: region
        data_type: varchar
        description: '{{ doc("region") }}'
      - name: n_active
        data_type: bigint
        description: Observed time in the window, in user-days.
      - name: n_newly_sick
        data_type: bigint
        description: Users who fell sick after nine healthy days.
      - name: n_tested
        data_type: bigint
        description: Invited swab tests with a result.
      - name: n_positive
        data_type: bigint
        description: The positive ones.
      - name: estimate
        data_type: double
        description: New cases per person per day.
      - name: lower
        data_type: double
        description: >
          Its lower 95% limit, from Wilson's for the positive share alone.
      - name: upper
        data_type: double
        description: Its upper limit.
      - name: cases
        data_type: double
        description: New cases a day in the population.

  - name: app_incidence_standardised
    description: >
      Incidence standardised to the population's ages and sexes. Its interval also carries the
      uncertainty in the newly sick rate. The national row is null if any region's is.
    config: {meta: {checks: [daily_series, ordered_limits]}}
    data_tests:
      - unique_key: {arguments: {columns: [date, region]}}
    columns:
      - name: date
        data_type: date
        description: The last day of the trailing window.
      - name: region
        data_type: varchar
        description: '{{ doc("region") }}'
      - name: estimate
        data_type: double
        description: The median of new cases per person per day.
      - name: lower
        data_type: double
        description: '{{ doc("lower") }}'
      - name: upper
        data_type: double
        description: '{{ doc("upper") }}'
      - name: cases
        data_type: double
        description: New cases a day in the population.

  - name: app_prevalence
    description: >
      The share of people with symptomatic infection. Null unless the last 30 days all have an
      incidence.
    config: {meta: {checks: [daily_series, ordered_limits], shown_as: one_in}}
    data_tests:
      - unique_key: {arguments: {columns: [date, region]}}
      - relationships:
          arguments: {column_name: region, to: ref('app_incidence'), field: region}
    columns:
      - name: date
        data_type: date
        description: The day.
      - name: region
        data_type: varchar
        description: '{{ doc("region") }}'
      - name: estimate
        data_type: double
        description: The last 30 days of incidence, less those who have recovered.
      - name: lower
        data_type: double
        description: The same sum over its lower limits.
      - name: upper
        data_type: double
        description: The same sum over its upper limits.
      - name: cases
        data_type: double
        description: People in the population.

  - name: app_sensitivity
    description: Incidence and prevalence without the users whose first report was unwell.
    config: {meta: {checks: [daily_series]}}
    data_tests:
      - unique_key: {arguments: {columns: [date, region]}}
    columns:
      - name: date
        data_type: date
        description: The last day of the trailing window.
      - name: region
        data_type: varchar
        description: '{{ doc("region") }}'
      - name: incidence
        data_type: double
        description: As in app_incidence.
      - name: incidence_ratio
        data_type: double
        description: It over the incidence with all users.
      - name: prevalence
        data_type: double
        description: As in app_prevalence.
      - name: prevalence_lower
        data_type: double
        description: Its lower limit.
      - name: prevalence_upper
        data_type: double
        description: Its upper limit.
      - name: prevalence_ratio
        data_type: double
        description: It over the prevalence with all users.

  - name: app_recovery
    description: Time from onset to recovery. All count as recovered on day 30.
    data_tests:
      - unique_key: {arguments: {columns: [day]}}
    columns:
      - name: day
        data_type: integer
        description: Days since onset.
      - name: recovered_share
        data_type: double
        description: The share recovered by the end of that day.
      - name: n_at_risk
        data_type: bigint
        description: Cases still unwell and followed at its start.
      - name: method
        data_type: varchar
        description: >
          `kaplan_meier`, or `gamma` where there are too few cases and the default curve stands
          in. That comes second-hand from the COVID Symptom Study's reports.

  - name: app_hotspots
    description: >
      Each region's new cases shared among its local areas. Null where the region has no
      incidence.
    config: {meta: {checks: [daily_series], shown_as: ratios}}
    data_tests:
      - unique_key: {arguments: {columns: [date, area]}}
      - relationships:
          arguments: {column_name: date, to: ref('app_incidence'), field: date}
    columns:
      - name: date
        data_type: date
        description: The last day of the trailing window.
      - name: area
        data_type: varchar
        description: The upper-tier area where `areas` gives one, or else the district.
      - name: region
        data_type: varchar
        description: '{{ doc("region") }}'
      - name: cases_per_100k
        data_type: double
        description: New cases a day for each 100,000 people.
      - name: lower
        data_type: double
        description: '{{ doc("lower") }}'
      - name: upper
        data_type: double
        description: '{{ doc("upper") }}'
      - name: rank
        data_type: integer
        description: 1 for the day's highest rate.
      - name: area_name
        data_type: varchar
        description: The area's name, or else its code.

  - name: app_classifier_accuracy
    description: >
      The symptom classifier against the study's own swab tests, among users with symptoms in the
      week up to the test.
    config: {meta: {checks: [ordered_limits]}}
    data_tests:
      - unique_key: {arguments: {columns: [measure]}}
      - ordered_interval: {arguments: {minimum: 0, maximum: 1}}
    columns:
      - name: measure
        data_type: varchar
        description: >
          `sensitivity`, `specificity` or `auc`.
      - name: estimate
        data_type: double
        description: The share, or the area under the ROC curve.
      - name: lower
        data_type: double
        description: >
          Wilson's lower 95% limit, or Hanley and McNeil's.
      - name: upper
        data_type: double
        description: The upper limit.
      - name: n
        data_type: bigint
        description: Tests.
      - name: published
        data_type: double
        description: The value that Menni et al. (2020) found.
