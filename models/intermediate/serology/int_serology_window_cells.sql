with sampled as (
    select
        fit,
        region,
        age_group,
        sex,
        cast(sum(n_tested) as bigint) as n_tested,
        cast(sum(n_positive) as bigint) as n_positive
    from {{ ref('int_serology_window_samples') }}
    group by all
),

population as (
    select
        collection,
        region,
        age_group,
        sex,
        cast(sum(cast(population as decimal(18, 4))) as double) as population
    from {{ ref('int_serology_population') }}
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
inner join population on windows.collection = population.collection
left join sampled
    on
        windows.fit = sampled.fit
        and population.region = sampled.region
        and population.age_group = sampled.age_group
        and population.sex = sampled.sex
qualify count(sampled.fit) over (partition by windows.fit) > 0
