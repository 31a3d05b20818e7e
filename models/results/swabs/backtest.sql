select
    past.analysis,
    past.outcome,
    past.as_of,
    cast(past.date - min(past.date) over (partition by past.outcome, past.as_of) as integer)
        as horizon_days,
    past.region,
    past.age_group,
    past.date,
    past.estimate,
    past.lower,
    past.upper,
    settled.estimate as settled
from {{ ref('backtest_estimates') }} as past
left join {{ ref('positivity') }} as settled
    on
        past.analysis = settled.analysis
        and past.outcome = settled.outcome
        and past.date = settled.date
        and past.region = settled.region
        and past.age_group = settled.age_group
where
    past.quantity = 'positivity'
    and past.as_of < (select max(cells.known_on) from {{ ref('int_swab_cells') }} as cells)
order by all
