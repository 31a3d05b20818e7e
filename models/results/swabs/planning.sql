with fitted as (
    select
        headline.region,
        headline.pathogen,
        headline.estimate as p,
        fits.design_effect,
        -- A week averages seven days' noise, which no number of swabs removes.
        coalesce(noise.estimate, 0) ^ 2 / 7 as noise
    from {{ ref('headline') }} as headline
    inner join {{ ref('swab_fits') }} as fits
        on fits.fit in (headline.analysis, headline.analysis || ': ' || headline.pathogen)
    left join {{ ref('swab_estimates') }} as noise
        on fits.fit = noise.fit and noise.parameter = 'day_noise_sd'
),

-- The variance of a logarithm: that of one swab, and that which the goal leaves room for.
goals as (
    select
        fitted.*,
        'precision' as goal,
        unnest(settings.planned_precisions) as target,
        (1 - p) / p as of_one,
        (target / 1.96) ^ 2 - noise as room
    from fitted
    cross join {{ ref('stg_settings') }} as settings
    union all
    select
        fitted.*,
        'rise' as goal,
        unnest(settings.planned_rises) as target,
        if(p * (1 + target) < 1, 1 / p + 1 / (p * (1 + target)) - 2, null) as of_one,
        (ln(1 + target) / (1.96 + 0.8416)) ^ 2 - 2 * noise as room
    from fitted
    cross join {{ ref('stg_settings') }} as settings
)

select
    region,
    goal,
    target,
    if(room > 0, try_cast(ceil(design_effect * of_one / room) as bigint), null) as swabs_per_week,
    pathogen
from goals
order by all
