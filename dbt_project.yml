name: episurvey
config-version: 2
profile: episurvey
require-dbt-version: [">=1.11.0", "<1.12.0"]

model-paths: [models, python_models]
clean-targets: [target, logs]
# A study's own models/ joins the graph as the package `team`.
packages-install-path: >-
  {{ env_var('EPISURVEY_PACKAGES', '')
  or (env_var('EPISURVEY_STUDY', '') or 'demo') ~ '/.episurvey/packages' }}

flags:
  send_anonymous_usage_stats: false
  # A test of two models runs only when both are being built.
  indirect_selection: cautious

# The one list of sources. Each names its models that the shared ones read, and has a package of
# the same name in src/episurvey/. docs/architecture.md describes the parts.
vars:
  shared:
    rows:
      population: int_population_rows
      population_shares: int_population_share_rows
      areas: int_area_rows
      area_neighbours: int_area_neighbour_rows
    counted: [population]
    findings: [int_share_findings, int_default_findings]
    results: [fit_diagnostics, model_parameters, reproduction_number, source_comparison, study]
  sources:
    swabs:
      rows:
        visits: int_visit_rows
        swab_counts: int_swab_count_rows
        variant_counts: int_variant_count_rows
        boosted_areas: int_boosted_area_rows
      counted: [swab_counts, variant_counts]
      findings: [
        int_swab_findings, int_analysis_findings, int_swab_model_findings, int_swab_file_findings,
        int_swab_delay_findings, int_pathogen_findings,
      ]
      when_absent:
        of: [visits, swab_counts]
        input: visits
        finding: no_swabs
        message: There are no visits or swab_counts, so the swab results are empty.
      also_checked: [int_swab_cells, int_swab_population]
      fits: swab_fits
      estimates: swab_estimates
      last_day: int_swab_last_day
      comparisons: int_swab_comparisons
      reproduction: incidence_estimates
      results: [
        age_surface, analyses, backtest, backtest_scores, cohort_characteristics, cohort_summary,
        exceedance, forecast, forecast_hub, growth, headline, incidence, local_positivity,
        margin_of_error, model_comparison, observed_weekly, planning, positivity,
        positivity_by_group, positivity_weighted, predictive_checks, representativeness,
        risk_age_smooth, risk_factors, risk_parameters, risk_trends, sensitivity, specificity_floor,
        symptom_ordinal, symptom_share, variant_advantage, variant_positivity, variant_share,
        variant_summary,
      ]
    serology:
      rows:
        serology_samples: int_serology_sample_rows
        serology_counts: int_serology_count_rows
        assay_validation: int_assay_validation_rows
      counted: [serology_counts, assay_validation]
      findings: [int_serology_findings, int_serology_design_findings]
      when_absent:
        of: [serology_samples, serology_counts]
        input: serology
        finding: no_serology
        message: There are no serology_samples or serology_counts, so the serology results are empty.
      fits: serology_fits
      estimates: serology_estimates
      last_day: int_serology_last_day
      comparisons: int_serology_comparisons
      results: [
        assay_accuracy, assay_histogram, assay_mixture, force_of_infection, local_seroprevalence,
        serology_odds_ratios, seroprevalence, seroprevalence_by_age, seroprevalence_by_group,
        seroprevalence_trend, seroprevalence_weighted, seroprevalence_weighted_by_group,
      ]
    app:
      rows:
        app_users: int_app_user_rows
        app_reports: int_app_report_rows
        app_tests: int_app_test_rows
      findings: [int_app_findings]
      when_absent:
        of: [app_users, app_reports, app_tests]
        input: app_reports
        finding: no_app_reports
        message: There are no app_users or app_reports, so the symptom app's results are empty.
      also_checked: [int_app_daily]
      last_day: int_app_last_day
      comparisons: int_app_comparisons
      reproduction: app_reproduction_estimates
      results: [
        app_classifier_accuracy, app_hotspots, app_incidence, app_incidence_standardised,
        app_prevalence, app_recovery, app_sensitivity,
      ]

on-run-end:
  - "{{ log_findings(results) }}"

models:
  episurvey:
    +materialized: replaced_table
    staging:
      +schema: staging
    intermediate:
      +schema: intermediate
    fits:
      +schema: fits
      +materialized: table
    checks:
      +schema: intermediate
      +materialized: table
    quality:
      +schema: quality
      +contract: {enforced: true}
    results:
      +schema: results
      +contract: {enforced: true}
    published:
      +schema: published
      disclosure_control:
        +materialized: table

seeds:
  episurvey:
    +schema: seeds
