-- A band that an age group splits is shared evenly among its years. An open band is one year.
with population as (
    select
        region,
        nhs_region,
        district,
        sex,
        levels,
        share_groups,
        age_from,
        coalesce(age_to, age_from) as last_age,
        sum(population) as population
    from {{ ref('int_population') }}
    where exists (select 1 from {{ ref('int_serology_designs') }})
    group by all
),

-- Without ages in the data, the settings' range still says whom the collection stands for.
spans as (
    select
        designs.*,
        coalesce(age_groups.age_group, 'all') as age_group,
        coalesce(age_groups.age_from, collections.age_groups[1], 0) as age_from,
        coalesce(if(designs.uses_age, age_groups.age_to, collections.max_age), 200) as age_to
    from {{ ref('int_serology_designs') }} as designs
    inner join {{ ref('int_serology_collections') }} as collections
        on designs.collection = collections.collection
    left join {{ ref('int_serology_age_groups') }} as age_groups
        on designs.collection = age_groups.collection and designs.uses_age
    where designs.obstacle is null
),

shared as (
    select
        spans.collection,
        spans.age_group,
        population.population,
        population.levels,
        population.share_groups,
        case
            when not spans.uses_region then 'all'
            when spans.geography = 'region' then population.region
            else population.nhs_region
        end as region,
        if(spans.uses_areas, areas.district, null) as district,
        if(spans.uses_sex, population.sex, 'all') as sex,
        coalesce(
            (
                least(spans.age_to, population.last_age)
                - greatest(spans.age_from, population.age_from) + 1
            ) / (population.last_age - population.age_from + 1),
            1
        ) as share
    from spans
    inner join population on {{ setting('inputs.population.use') }} is distinct from 'none'
    left join {{ ref('int_areas') }} as areas on population.district = areas.district
    union all by name
    -- With no population, each collection stands for itself.
    select
        cells.collection,
        if(designs.uses_age, cells.age_group, 'all') as age_group,
        cells.n_tested as population,
        cells.levels,
        if(designs.uses_region, cells.region, 'all') as region,
        if(designs.uses_sex, cells.sex, 'all') as sex,
        1 as share
    from {{ ref('int_serology_cells') }} as cells
    inner join {{ ref('int_serology_designs') }} as designs
        on cells.collection = designs.collection and designs.obstacle is null
    where {{ setting('inputs.population.use') }} = 'none'
)

select
    collection,
    region,
    district,
    age_group,
    sex,
    levels,
    share_groups,
    cast(sum(cast(population * share as decimal(18, 4))) as double) as population,
    bool_or(share < 1) as splits_a_band
from shared
where share > 0 and population > 0 and region || age_group || sex is not null
group by all
