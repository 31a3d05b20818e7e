with people as (
    select
        factors.position,
        population.levels[factors.position] as level,
        false as is_shared,
        false as is_dated
    from {{ ref('stg_declared') }} as factors
    cross join {{ ref('int_population') }} as population
    where population.population > 0
    union
    select
        position,
        level,
        true as is_shared,
        count(distinct date) over (partition by position) > 1 as is_dated
    from {{ ref('int_population_share_rows') }}
    where status = 'used'
    union
    select
        factors.position,
        seen.value as level,
        false as is_shared,
        false as is_dated
    from {{ ref('stg_declared') }} as factors
    inner join {{ ref('stg_values') }} as seen on seen.column_name = 'declared_' || factors.position
    where {{ setting('inputs.population.use') }} = 'none' and not factors.is_outcome
)

select
    people.position,
    factors.name,
    people.level,
    people.is_shared,
    people.is_dated
from people
inner join {{ ref('stg_declared') }} as factors on people.position = factors.position
where people.level is not null
