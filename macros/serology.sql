{# Counted positives, under the assay's rule for equivocal results. #}
{% macro counted_positives(counts, assays) -%}
    ({{ counts }}.n_positive + if({{ assays }}.equivocal_is_positive, coalesce({{ counts }}.n_equivocal, 0), 0))
{%- endmacro %}


{% macro prevalence_columns() -%}
    n_tested,
    n_positive,
    n_positive / n_tested as observed,
    observed_lower,
    observed_upper,
    estimate,
    lower,
    upper,
    note
{%- endmacro %}
