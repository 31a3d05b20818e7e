with population as (
    select * from {{ ref('int_population') }}
),

-- Five broad age groups, each begun at the nearest bound that the population has above it.
bounds as (
    select min(population.age_from) as age_from
    from unnest([20, 35, 50, 65]) as wanted (age)
    inner join population on wanted.age <= population.age_from
    group by wanted.age
    union
    select 0 as age_from
),

study as (
    select distinct geography from {{ ref('int_app_user_rows') }}
),

cells as (
    select
        if(study.geography = 'region', population.region, population.nhs_region) as region,
        coalesce(districts.upper_tier, districts.local_authority) as area,
        coalesce(bounds.age_from, 0) as age_from,
        coalesce(population.sex, 'all') as sex,
        population.population
    from population
    cross join study
    left join {{ ref('int_districts') }} as districts
        on population.district = districts.spelling_key
    asof left join bounds on population.age_from >= bounds.age_from
)

select
    region,
    area,
    age_from,
    sex,
    sum(population) as population
from cells
where region is not null and population > 0
group by all
