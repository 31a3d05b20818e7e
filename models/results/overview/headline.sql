with latest as (
    select * from {{ ref('positivity') }}
    where
        outcome = 'positive'
        and age_group = 'all'
        -- Chosen among the analyses that ran, so that a fit which broke down has no stand-in.
        and analysis = (
            select fits.analysis
            from {{ ref('swab_fits') }} as fits
            where fits.fit = fits.analysis and fits.analysis != 'symptom_ordinal'
            order by fits.analysis != 'main', fits.analysis != 'paper', fits.analysis
            limit 1
        )
    qualify date = max(date) over ()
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
    end as trend
from latest
left join {{ ref('growth') }} as growth
    on
        latest.analysis = growth.analysis
        and latest.date = growth.date
        and latest.region = growth.region
        and latest.age_group = growth.age_group
order by all
