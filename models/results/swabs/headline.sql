with chosen as (
    -- Chosen among the analyses that ran, so that a fit which broke down has no stand-in.
    select
        arg_min(analysis, precedence) as analysis,
        arg_min(outcomes, precedence) as outcomes
    from {{ ref('int_swab_plan') }}
    where is_run
),

latest as (
    select curves.* from {{ ref('positivity') }} as curves
    inner join chosen on curves.analysis = chosen.analysis
    where
        curves.age_group = 'all'
        -- A lone fit that did not converge stops publication. Among several, it is left out.
        and (
            len(chosen.outcomes) = 1
            or curves.analysis || ': ' || curves.outcome in (
                select fits.fit from {{ ref('swab_fits') }} as fits
                where fits.converged
            )
        )
    qualify curves.date = max(curves.date) over (partition by curves.outcome)
)

select
    latest.region,
    latest.analysis,
    latest.date,
    latest.estimate,
    latest.lower,
    latest.upper,
    round(latest.estimate * latest.population) as people,
    round(latest.lower * latest.population) as people_lower,
    round(latest.upper * latest.population) as people_upper,
    round(1 / nullif(latest.estimate, 0)) as one_in,
    growth.probability_increasing,
    case
        when growth.probability_increasing >= 0.95 then 'increasing'
        when growth.probability_increasing >= 0.8 then 'probably increasing'
        when growth.probability_increasing <= 0.05 then 'decreasing'
        when growth.probability_increasing <= 0.2 then 'probably decreasing'
        else 'uncertain'
    end as trend,
    {{ pathogen_of('latest.outcome') }} as pathogen
from latest
left join {{ ref('growth') }} as growth
    on
        latest.analysis = growth.analysis
        and latest.outcome = growth.outcome
        and latest.date = growth.date
        and latest.region = growth.region
        and latest.age_group = growth.age_group
order by all
