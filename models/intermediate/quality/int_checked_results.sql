{%- set tables = [
    'age_surface', 'analyses', 'app_classifier_accuracy', 'app_hotspots', 'app_incidence',
    'app_incidence_standardised', 'app_prevalence', 'app_recovery', 'app_sensitivity',
    'assay_accuracy', 'cohort_characteristics', 'cohort_summary', 'fit_diagnostics', 'growth',
    'headline', 'incidence', 'margin_of_error', 'observed_weekly', 'positivity',
    'representativeness', 'reproduction_number', 'risk_age_smooth', 'risk_factors',
    'risk_parameters', 'risk_trends', 'sensitivity', 'serology_odds_ratios', 'seroprevalence',
    'seroprevalence_by_group', 'seroprevalence_weighted', 'source_comparison',
    'specificity_floor', 'study', 'symptom_ordinal', 'symptom_share',
] -%}

{% for table in tables %}
select
    '{{ table }}' as suite,
    '{{ ref(table) }}' as relation
{% if not loop.last %}union all{% endif %}
{% endfor %}
