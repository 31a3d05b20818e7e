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
        population.levels,
        population.share_groups,
        areas.district,
        boosted.stratum as boosted_stratum
    from {{ ref('int_population') }} as population
    inner join design on {{ setting('inputs.population.use') }} is distinct from 'none'
    inner join age_groups on coalesce(population.age_from, 0) = age_groups.age
    left join {{ ref('int_boosted_districts') }} as boosted
        on
            design.uses_districts
            and population.district = boosted.district
            and population.region = boosted.region
    left join {{ ref('int_areas') }} as areas on population.district = areas.district
    union all by name
    select
        swabs.* exclude (date, stratum, n_tested, n_positive),
        {{ age_from('swabs.age_group') }} as age_from,
        swabs.n_tested as population,
        'all' as ethnicity
    from {{ ref('int_swab_cells') }} as swabs
    where {{ setting('inputs.population.use') }} = 'none'
)

select
    coalesce(boosted_stratum, region) as stratum,
    region,
    district,
    age_group,
    age_from,
    sex,
    ethnicity,
    levels,
    share_groups,
    cast(sum(population) as double) as population
from cells
where population > 0
group by all
