-- depends_on: {{ ref('input_gate') }}
with tests as (
    select
        tests.result = 'positive' as is_positive,
        max(days.score) as score
    from {{ ref('int_app_test_rows') }} as tests
    inner join {{ ref('int_app_days') }} as days on tests.user_number = days.user_number
    where
        tests.status = 'used' and days.is_symptomatic
        and tests.test_date - days.date between 0 and 7
    group by tests.user_number, tests.test_date, tests.result
),

scores as (
    select
        score,
        count(*) filter (is_positive) as n_cases,
        count(*) filter (not is_positive) as n_others,
        sum(n_others) over (order by score) - n_others / 2 as others_below
    from tests
    group by score
),

totals as (
    select
        sum(n_cases) as cases,
        sum(n_others) as others,
        sum(if(score > 0, n_cases, 0)) as cases_found,
        sum(if(score > 0, 0, n_others)) as others_cleared,
        sum(n_cases * others_below) / (cases * others) as auc,
        -- Hanley and McNeil (1982).
        1.96 * sqrt(greatest(
            auc * (1 - auc)
            + (cases - 1) * (auc / (2 - auc) - auc * auc)
            + (others - 1) * (2 * auc * auc / (1 + auc) - auc * auc),
            0
        ) / (cases * others)) as reach
    from scores
    having cases > 0 and others > 0
)

{% for measure, right, n, published in [
    ('sensitivity', 'cases_found', 'cases', 0.65), ('specificity', 'others_cleared', 'others', 0.78)
] %}
select
    '{{ measure }}' as measure,
    {{ right }} / {{ n }} as estimate,
    {{ wilson(right, n, -1) }} as lower,
    {{ wilson(right, n, 1) }} as upper,
    cast({{ n }} as bigint) as n,
    cast({{ published }} as double) as published
from totals
union all
{% endfor %}
select
    'auc' as measure,
    auc as estimate,
    greatest(auc - reach, 0) as lower,
    least(auc + reach, 1) as upper,
    cast(cases + others as bigint) as n,
    0.76 as published
from totals
