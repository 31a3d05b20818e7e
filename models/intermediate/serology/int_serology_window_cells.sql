with sampled as (
    select
        windows.fit,
        windows.collection,
        windows.assay,
        if(designs.uses_region, cells.region, 'all') as region,
        if(designs.uses_age, cells.age_group, 'all') as age_group,
        if(designs.uses_sex, cells.sex, 'all') as sex,
        cast(sum(cells.n_tested) as bigint) as n_tested,
        cast(sum(cells.n_positive) as bigint) as n_positive
    from {{ ref('int_serology_windows') }} as windows
    inner join {{ ref('int_serology_cells') }} as cells
        on windows.collection = cells.collection and windows.assay = cells.assay
    inner join {{ ref('int_serology_designs') }} as designs
        on windows.collection = designs.collection
    where
        if(
            windows.kind = 'period',
            cells.start_date = windows.start_date and cells.end_date = windows.end_date,
            cells.date between windows.start_date and windows.end_date
        )
    group by all
)

select
    windows.fit,
    windows.assay,
    population.region,
    population.age_group,
    population.sex,
    population.population,
    coalesce(sampled.n_tested, 0) as n_tested,
    coalesce(sampled.n_positive, 0) as n_positive
from {{ ref('int_serology_windows') }} as windows
inner join {{ ref('int_serology_population') }} as population
    on windows.collection = population.collection
left join sampled
    on
        windows.fit = sampled.fit
        and population.region = sampled.region
        and population.age_group = sampled.age_group
        and population.sex = sampled.sex
qualify count(sampled.fit) over (partition by windows.fit) > 0
