with datasets as (
    select
        analysis,
        unnest(outcomes) as planned
    from {{ ref('int_swab_plan') }}
),

swabs as (
    select
        dataset,
        date,
        region,
        age_group,
        sum(n_tested) as n_tested,
        sum(n_positive) as n_positive
    from {{ with_margins(ref('int_swab_dataset_cells'), ['region', 'age_group']) }}
    group by all
),

people as (
    select
        region,
        age_group,
        sum(population) as population
    from {{ with_margins(ref('int_swab_population'), ['region', 'age_group']) }}
    group by all
)

select
    fitted.analysis,
    fitted.outcome,
    fitted.date,
    fitted.region,
    fitted.age_group,
    fitted.estimate,
    fitted.lower,
    fitted.upper,
    {{ people('people.population') }} as population,
    cast(coalesce(swabs.n_tested, 0) as bigint) as n_tested,
    cast(coalesce(swabs.n_positive, 0) as bigint) as n_positive,
    datasets.planned.dataset in ('symptomatic', 'asymptomatic')
    and {{ symptoms_are_provisional('fitted.date') }} as provisional
from {{ ref('swab_estimates') }} as fitted
inner join datasets
    on fitted.analysis = datasets.analysis and fitted.outcome = datasets.planned.outcome
inner join people on fitted.region = people.region and fitted.age_group = people.age_group
left join swabs
    on
        datasets.planned.dataset = swabs.dataset
        and fitted.date = swabs.date
        and fitted.region = swabs.region
        and fitted.age_group = swabs.age_group
where fitted.quantity = 'positivity'
order by all
