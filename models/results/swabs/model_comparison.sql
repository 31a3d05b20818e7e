with fits as (
    select
        checks.analysis,
        checks.outcome,
        checks.date,
        checks.region,
        checks.age_group,
        checks.elpd,
        checks.optimism,
        checks.pareto_k,
        fits.design_effect,
        -- Only models of the very same swabs can be compared.
        (sum(checks.n_tested) over same_fit, sum(checks.n_positive) over same_fit) as swabs
    from {{ ref('swab_estimates') }} as checks
    inner join {{ ref('swab_fits') }} as fits on checks.fit = fits.fit
    where checks.quantity = 'check' and checks.elpd is not null
    window same_fit as (partition by checks.fit)
),

-- A fit that takes clustered swabs as independent has learned more noise than its draws show.
units as (
    select
        * replace (
            elpd - optimism * if(design_effect = 1, max(design_effect) over alike - 1, 0) as elpd
        ),
        swabs = max(swabs) over (partition by outcome) as is_compared
    from fits
    window alike as (partition by outcome, swabs)
),

best as (
    select
        analysis,
        outcome
    from units
    where is_compared
    group by analysis, outcome
    qualify row_number() over (partition by outcome order by sum(elpd) desc, analysis asc) = 1
)

select
    units.analysis,
    units.outcome,
    round(sum(units.elpd), 2) as elpd,
    round(sum(units.elpd - others.elpd), 2) as elpd_difference,
    round(sqrt(count(*) * var_pop(units.elpd - others.elpd)), 2) as standard_error,
    count(*) filter (units.pareto_k > 0.7) as n_unreliable
from units
left join best on units.outcome = best.outcome and units.is_compared
left join units as others
    on
        best.analysis = others.analysis
        and units.outcome = others.outcome
        and units.date = others.date
        and units.region = others.region
        and units.age_group = others.age_group
group by units.analysis, units.outcome
order by all
