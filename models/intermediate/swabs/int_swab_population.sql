with design as (
    select * from {{ ref('int_swab_design') }}
),

age_groups as (
    {{ each_age(ref('int_swab_age_groups')) }}
),

cells as (
    select
        age_groups.age_group,
        age_groups.age_from,
        population.population,
        if(design.uses_region, population.region, 'all') as region,
        if(design.uses_sex, population.sex, 'all') as sex,
        coalesce(population.ethnicity, 'all') as ethnicity,
        boosted.stratum as boosted_stratum
    from {{ ref('int_population') }} as population
    cross join design
    inner join age_groups on coalesce(population.age_from, 0) = age_groups.age
    left join {{ ref('int_boosted_districts') }} as boosted
        on
            design.uses_districts
            and population.district = boosted.district
            and population.region = boosted.region
)

select
    coalesce(boosted_stratum, region) as stratum,
    region,
    age_group,
    age_from,
    sex,
    ethnicity,
    cast(sum(population) as double) as population
from cells
where population > 0
group by all
