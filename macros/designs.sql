{# The aggregates that design-based estimates need. A row of no weight counts for nothing. #}
{% macro design_sums(weight, n_positive, n_tested='1') -%}
    cast(coalesce(sum({{ n_tested }}) filter ({{ weight }} > 0), 0) as bigint) as n_tested,
    cast(coalesce(sum({{ n_positive }}) filter ({{ weight }} > 0), 0) as bigint) as n_positive,
    cast(sum({{ weight }} * {{ n_tested }}) as double) as weighted_tested,
    cast(sum({{ weight }} * {{ n_positive }}) as double) as weighted_positive
{%- endmacro %}


{# Findings on a table of design cells, whose samples are told apart by `keys`. #}
{% macro design_findings(cells, keys) -%}
select
    'warning',
    'stratum_with_one_cluster',
    format(
        'These strata have one cluster in a period: {}. Its spread is taken about the overall '
        || 'mean, which errs towards wide intervals. To do better, merge strata under `values` in '
        || 'study.yml.',
        {{ some_of("coalesce(stratum, 'the only one')") }}
    )
from (
    select stratum from {{ cells }}
    group by {{ keys }}, stratum
    having count(distinct cluster) = 1
) as lonely
having count(*) > 0

union all
select
    'note',
    'model_ignores_weights',
    'The models do not use survey_weight: they weight to the population instead. The rows whose '
    || 'method is `design` use it.'
from {{ cells }}
having bool_or(weighted_tested != n_tested)
{%- endmacro %}
