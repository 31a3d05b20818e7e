-- depends_on: {{ ref('input_gate') }}
with levels as (
    {%- for factor in ['region', 'age_group'] + risk_factors() %}
    select
        '{{ factor }}' as factor,
        coalesce({{ factor }}, 'missing') as level,
        count(*) as n_visits,
        count(*) filter (is_positive) as n_positive
    from {{ ref('int_visit_levels') }}
    group by all
    {% if not loop.last %}union all{% endif %}
    {%- endfor %}
)

select
    factor,
    level,
    n_visits,
    n_positive
from levels
qualify bool_or(level != 'missing') over (partition by factor)
order by all
