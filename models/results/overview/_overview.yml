models:
  - name: incidence
    description: >
      New infections per person per day, by the day of infection, traced back from `main` through
      the detection curve.
    data_tests:
      - unique_key: {arguments: {columns: [date, region, age_group]}}
      - ordered_interval
    columns:
      - name: date
        data_type: date
        description: The day of infection.
      - name: region
        data_type: varchar
        description: '{{ doc("region") }}'
      - name: age_group
        data_type: varchar
        description: '{{ doc("age_group") }}'
      - name: estimate
        data_type: double
        description: '{{ doc("estimate") }}'
      - name: lower
        data_type: double
        description: '{{ doc("lower") }}'
      - name: upper
        data_type: double
        description: '{{ doc("upper") }}'
      - name: infections
        data_type: double
        description: New infections a day in the population.
      - name: provisional
        data_type: boolean
        description: True for the last days, of which swabs have seen less than half.

  - name: reproduction_number
    description: R from the renewal equation. The app's needs ten positives in its window.
    data_tests:
      - unique_key: {arguments: {columns: [source, date, region]}}
      - ordered_interval
    columns:
      - name: source
        data_type: varchar
        description: >
          `swabs` or `app`.
      - name: date
        data_type: date
        description: >
          For swabs the day of infection. For the app the middle of its window, by onset of
          symptoms.
      - name: region
        data_type: varchar
        description: '{{ doc("region") }}'
      - name: estimate
        data_type: double
        description: '{{ doc("estimate") }}'
      - name: lower
        data_type: double
        description: '{{ doc("lower") }}'
      - name: upper
        data_type: double
        description: '{{ doc("upper") }}'
      - name: provisional
        data_type: boolean
        description: True for the last days of the swabs.

  - name: headline
    description: The latest positivity of each region, from `main`, or else from `paper`.
    data_tests:
      - unique_key: {arguments: {columns: [region]}}
      - ordered_interval: {arguments: {minimum: 0, maximum: 1}}
    columns:
      - name: region
        data_type: varchar
        description: '{{ doc("region") }}'
      - name: analysis
        data_type: varchar
        description: '{{ doc("analysis") }}'
      - name: date
        data_type: date
        description: The day of the last swab.
      - name: estimate
        data_type: double
        description: '{{ doc("estimate") }}'
      - name: lower
        data_type: double
        description: '{{ doc("lower") }}'
      - name: upper
        data_type: double
        description: '{{ doc("upper") }}'
      - name: people
        data_type: double
        description: People who would test positive.
      - name: people_lower
        data_type: double
        description: >
          Its lower 95% limit.
      - name: people_upper
        data_type: double
        description: >
          Its upper 95% limit.
      - name: one_in
        data_type: double
        description: >
          The N of "1 in N".
      - name: probability_increasing
        data_type: double
        description: The probability that positivity is rising on that day.
      - name: trend
        data_type: varchar
        description: >
          `increasing` from a probability of 0.95, `probably increasing` from 0.8, the same for
          decreasing, and else `uncertain`.

  - name: source_comparison
    description: >
      The sources side by side. They measure different things, so they need not agree in level.
    columns:
      - name: comparison
        data_type: varchar
        description: >
          `prevalence`, `incidence` or `ever_infected`.
      - name: source
        data_type: varchar
        description: >
          `swabs`, `app`, or a serology collection and assay.
      - name: date
        data_type: date
        description: The day, or the middle of a serology window.
      - name: region
        data_type: varchar
        description: '{{ doc("region") }}'
      - name: estimate
        data_type: double
        description: A share of people, or for incidence a share a day.
      - name: lower
        data_type: double
        description: '{{ doc("lower") }}'
      - name: upper
        data_type: double
        description: '{{ doc("upper") }}'
      - name: provisional
        data_type: boolean
        description: As in the source's own table.
      - name: measures
        data_type: varchar
        description: What this source measures.

  - name: study
    description: One row that describes the study.
    columns:
      - name: name
        data_type: varchar
        description: Its name in study.yml.
      - name: simulated
        data_type: boolean
        description: Whether study.yml marks its data as simulated.
      - name: data_cutoff
        data_type: date
        description: The last day of any data used.
      - name: as_of
        data_type: date
        description: The date given to `refresh --as-of`.
      - name: app_window_days
        data_type: integer
        description: The length of the app's trailing window.
