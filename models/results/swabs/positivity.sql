with swabs as (
    select
        date,
        region,
        age_group,
        sum(n_tested) as n_tested,
        sum(n_positive) as n_positive
    from {{ with_margins(ref('int_swab_cells'), ['region', 'age_group']) }}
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
    cast(people.population as bigint) as population,
    cast(coalesce(swabs.n_tested, 0) as bigint) as n_tested,
    cast(coalesce(swabs.n_positive, 0) as bigint) as n_positive
from {{ ref('swab_estimates') }} as fitted
inner join people on fitted.region = people.region and fitted.age_group = people.age_group
left join swabs
    on
        fitted.date = swabs.date
        and fitted.region = swabs.region
        and fitted.age_group = swabs.age_group
where fitted.quantity = 'positivity'
order by all
