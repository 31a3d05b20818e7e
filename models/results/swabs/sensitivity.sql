select
    variant.analysis,
    plans.baseline,
    variant.region,
    variant.age_group,
    count(*) as n_days,
    round(avg(abs(variant.estimate - base.estimate)), 12) as mean_difference,
    max(abs(variant.estimate - base.estimate)) as max_difference,
    median(variant.estimate / base.estimate) as median_ratio,
    median((variant.upper - variant.lower) / (base.upper - base.lower)) as width_ratio,
    count(*) filter (variant.estimate between base.lower and base.upper) / count(*) as share_inside
from {{ ref('positivity') }} as variant
inner join {{ ref('int_swab_plan') }} as plans on variant.analysis = plans.analysis
inner join {{ ref('positivity') }} as base
    on
        plans.baseline = base.analysis
        and variant.outcome = base.outcome
        and variant.date = base.date
        and variant.region = base.region
        and variant.age_group = base.age_group
where variant.outcome = {{ first_outcome() }} or {{ pathogen_of('variant.outcome') }} is null
group by all
order by all
