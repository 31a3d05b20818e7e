models:
  - name: published_age_surface
    description: age_surface, after disclosure control.

  - name: published_analyses
    description: analyses, after disclosure control.

  - name: published_cohort_characteristics
    description: cohort_characteristics, after disclosure control.

  - name: published_cohort_summary
    description: cohort_summary, after disclosure control.

  - name: published_growth
    description: growth, after disclosure control.

  - name: published_headline
    description: headline, after disclosure control.

  - name: published_incidence
    description: incidence, after disclosure control.

  - name: published_margin_of_error
    description: margin_of_error, after disclosure control.

  - name: published_observed_weekly
    description: observed_weekly, after disclosure control.

  - name: published_positivity
    description: positivity, after disclosure control.

  - name: published_representativeness
    description: representativeness, after disclosure control.

  - name: published_risk_age_smooth
    description: risk_age_smooth, after disclosure control.

  - name: published_risk_factors
    description: risk_factors, after disclosure control.

  - name: published_risk_parameters
    description: risk_parameters, after disclosure control.

  - name: published_risk_trends
    description: risk_trends, after disclosure control.

  - name: published_sensitivity
    description: sensitivity, after disclosure control.

  - name: published_specificity_floor
    description: specificity_floor, after disclosure control.

  - name: published_symptom_ordinal
    description: symptom_ordinal, after disclosure control.

  - name: published_symptom_share
    description: symptom_share, after disclosure control.

  - name: published_positivity_by_group
    description: positivity_by_group, after disclosure control.

  - name: published_predictive_checks
    description: predictive_checks, after disclosure control.

  - name: published_model_comparison
    description: model_comparison, after disclosure control.

  - name: published_positivity_weighted
    description: positivity_weighted, after disclosure control.

  - name: published_local_positivity
    description: local_positivity, after disclosure control.

  - name: published_forecast
    description: forecast, after disclosure control.

  - name: published_exceedance
    description: exceedance, after disclosure control.

  - name: published_forecast_hub
    description: forecast_hub, after disclosure control.

  - name: published_backtest
    description: backtest, after disclosure control.

  - name: published_backtest_scores
    description: backtest_scores, after disclosure control.

  - name: published_planning
    description: planning, after disclosure control.

  - name: published_variant_share
    description: variant_share, after disclosure control.

  - name: published_variant_advantage
    description: variant_advantage, after disclosure control.

  - name: published_variant_positivity
    description: variant_positivity, after disclosure control.

  - name: published_variant_summary
    description: variant_summary, after disclosure control.
