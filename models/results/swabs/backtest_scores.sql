with past as (
    select
        *,
        case
            when region != 'all' then 'regions'
            when age_group != 'all' then 'ages'
            else 'national'
        end as level,
        {%- for name in ['estimate', 'lower', 'upper'] %}
        first_value({{ name }}) over by_horizon as flat_{{ name }},
        {%- endfor %}
        -- The last week's estimates have not settled.
        date <= (select max(curves.date) - 7 from {{ ref('positivity') }} as curves) as has_settled
    from {{ ref('backtest') }}
    window by_horizon as (
        partition by analysis, outcome, as_of, region, age_group order by horizon_days
    )
)

select
    analysis,
    outcome,
    horizon_days,
    level,
    count(*) as n_forecasts,
    avg(cast(settled between lower and upper as integer)) as coverage,
    avg({{ weighted_interval_score('settled', '') }}) as interval_score,
    avg({{ weighted_interval_score('settled', 'flat_') }}) as baseline_interval_score
from past
where has_settled and least(settled, lower, flat_lower) > 0 and settled is not null
group by all
order by all
