suites: [
  positivity, growth, incidence, reproduction_number, headline, source_comparison, symptom_share,
  risk_factors, risk_age_smooth, risk_parameters, risk_trends, age_surface, symptom_ordinal,
  specificity_floor, seroprevalence, seroprevalence_by_group, seroprevalence_weighted,
  serology_odds_ratios, assay_accuracy, app_incidence, app_incidence_standardised, app_prevalence,
  app_classifier_accuracy,
]
batches:
  - query: |
      select * from (select estimate, lower, upper from this where lower is not null)
      -- Only the tightest rows are needed to show whether any is out of order.
      order by least(estimate - lower, upper - estimate) nulls first limit 1000
    expectations:
      lower_limit:
        type: expect_column_pair_values_a_to_be_greater_than_b
        kwargs: {column_A: estimate, column_B: lower, or_equal: true}
        on_failure: block
        message: The estimate is below the lower limit.
      upper_limit:
        type: expect_column_pair_values_a_to_be_greater_than_b
        kwargs: {column_A: upper, column_B: estimate, or_equal: true}
        on_failure: block
        message: The upper limit is below the estimate.
