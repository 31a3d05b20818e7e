models:
  - name: seroprevalence_trend
    description: >
      Seroprevalence as a daily curve, adjusted for the assay and weighted to the population.
    config: {meta: {checks: [ordered_limits]}}
    data_tests:
      - unique_key: {arguments: {columns: [collection, assay, measure, date, region, age_group]}}
      - ordered_interval: {arguments: {minimum: 0, maximum: 1}}
    columns:
      - name: collection
        data_type: varchar
        description: '{{ doc("collection") }}'
      - name: assay
        data_type: varchar
        description: '{{ doc("assay") }}'
      - name: measure
        data_type: varchar
        description: Either seropositive, or ever_infected where the assay has a half-life.
      - name: date
        data_type: date
        description: The day.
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

  - name: force_of_infection
    description: >
      The yearly rate at which the seronegative are infected, under each catalytic model.
    config: {meta: {shown_as: ratios}}
    data_tests:
      - ordered_interval: {arguments: {minimum: 0}}
    columns:
      - name: collection
        data_type: varchar
        description: '{{ doc("collection") }}'
      - name: assay
        data_type: varchar
        description: '{{ doc("assay") }}'
      - name: model
        data_type: varchar
        description: One of constant, by_year and by_age.
      - name: year
        data_type: integer
        description: For by_year.
      - name: age
        data_type: integer
        description: For by_age.
      - name: estimate
        data_type: double
        description: '{{ doc("estimate") }}'
      - name: lower
        data_type: double
        description: '{{ doc("lower") }}'
      - name: upper
        data_type: double
        description: '{{ doc("upper") }}'
      - name: elpd_difference
        data_type: double
        description: How much worse it predicts an age that is left out than the best model does.

  - name: seroprevalence_by_age
    description: Seroprevalence by year of age at the last survey, under each catalytic model.
    data_tests:
      - unique_key: {arguments: {columns: [collection, assay, model, age]}}
      - ordered_interval: {arguments: {minimum: 0, maximum: 1}}
    columns:
      - name: collection
        data_type: varchar
        description: '{{ doc("collection") }}'
      - name: assay
        data_type: varchar
        description: '{{ doc("assay") }}'
      - name: model
        data_type: varchar
        description: One of constant, by_year and by_age.
      - name: age
        data_type: integer
        description: In completed years.
      - name: estimate
        data_type: double
        description: '{{ doc("estimate") }}'
      - name: lower
        data_type: double
        description: '{{ doc("lower") }}'
      - name: upper
        data_type: double
        description: '{{ doc("upper") }}'

  - name: assay_mixture
    description: >
      A mixture of two normal components, fitted to the natural log of the value plus the assay's
      offset.
    config: {meta: {shown_as: ratios}}
    data_tests:
      - unique_key: {arguments: {columns: [collection, assay, parameter]}}
      - ordered_interval
    columns:
      - name: collection
        data_type: varchar
        description: '{{ doc("collection") }}'
      - name: assay
        data_type: varchar
        description: '{{ doc("assay") }}'
      - name: parameter
        data_type: varchar
        description: >
          One of prevalence, negative_mean, negative_sd, positive_mean, positive_sd and cutoff.
          That is the value, as the assay gives it, at which either is as likely.
      - name: estimate
        data_type: double
        description: '{{ doc("estimate") }}'
      - name: lower
        data_type: double
        description: '{{ doc("lower") }}'
      - name: upper
        data_type: double
        description: '{{ doc("upper") }}'

  - name: assay_histogram
    description: >
      The levels that a mixture is fitted to, on its scale. The end bins hold all that lie beyond
      them.
    columns:
      - name: collection
        data_type: varchar
        description: '{{ doc("collection") }}'
      - name: assay
        data_type: varchar
        description: '{{ doc("assay") }}'
      - name: bin_start
        data_type: double
        description: The bin's lower edge.
      - name: bin_end
        data_type: double
        description: Its upper edge.
      - name: density
        data_type: double
        description: Its share of the samples over its width, to two digits.
      - name: cut_off
        data_type: double
        description: The assay's own cut-off, on that scale.
