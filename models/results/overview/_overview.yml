models:
  - name: reproduction_number
    description: R from the renewal equation. The app's needs ten positives in its window.
    config: {meta: {checks: [ordered_limits], shown_as: ratios, sheet: 4}}
    data_tests:
      - unique_key: {arguments: {columns: [source, date, region, pathogen]}}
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
      - name: pathogen
        data_type: varchar
        description: '{{ doc("pathogen") }}'

  - name: source_comparison
    description: >
      The sources side by side. They measure different things, so they need not agree in level.
    config: {meta: {checks: [ordered_limits]}}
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
