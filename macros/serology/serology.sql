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


{% macro in_window(cells, windows) -%}
    {{ windows }}.collection = {{ cells }}.collection
    and {{ windows }}.assay = {{ cells }}.assay
    and if(
        {{ windows }}.kind = 'period',
        {{ cells }}.start_date = {{ windows }}.start_date and {{ cells }}.end_date = {{ windows }}.end_date,
        {{ cells }}.date between {{ windows }}.start_date and {{ windows }}.end_date
    )
{%- endmacro %}
