with population as (
    select * from {{ ref('int_population') }}
),

age_groups as (
    select * from {{ ref('int_serology_age_groups') }}
),

given as (
    select
        collection,
        any_value(geography) as geography,
        count(region) > 0 and (select bool_or(region != 'all') from population) as uses_region,
        count(district) > 0 as uses_areas,
        bool_or(region_is_known) as has_known_region,
        count(age_group) > 0 and (select count(age_from) > 0 from population)
            as uses_age,
        coalesce(bool_or(sex in (select population.sex from population)), false) as uses_sex,
        bool_or(list_count(levels) > 0)
        and (select len(serology_factors) > 0 from {{ ref('stg_settings') }}) as uses_factors
    from {{ ref('int_serology_cells') }}
    group by collection
),

overlapping as (
    select one.collection
    from age_groups as one
    inner join age_groups as other
        on
            one.collection = other.collection
            and one.age_group != other.age_group
            and other.age_from between one.age_from and coalesce(one.age_to, 120)
),

-- A closed band can be shared evenly among its years, but an open one, such as 65+, cannot.
uncuttable as (
    select age_groups.collection
    from age_groups
    inner join population
        on
            population.age_to is null
            and population.age_from < 90
            and (
                age_groups.age_from > population.age_from
                or age_groups.age_to between population.age_from and 98
            )
)

select
    *,
    case
        when not (uses_region or uses_age or uses_sex or uses_areas or uses_factors is true)
            then 'it has no region, age or sex that the population has'
        when uses_region and not has_known_region then 'the population has none of its regions'
        when uses_age and collection in (select overlapping.collection from overlapping)
            then 'its age groups overlap'
        when uses_age and collection in (select uncuttable.collection from uncuttable)
            then 'its age groups split the population''s oldest band'
    end as obstacle
from given
