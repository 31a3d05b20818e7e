with supplied as (
    select * from {{ ref('int_population_rows') }}
),

is_given as (
    select coalesce({{ setting('inputs.population.use') }}, '') != 'none' as has_people
),

seen as (
    select distinct
        column_name,
        value
    from {{ ref('stg_values') }}
    where column_name in ('region', 'nhs_region', 'sex') and value is not null
),

cells as (
    select
        coalesce(region, 'all') as region,
        nhs_region,
        local_authority,
        sex,
        ethnicity,
        levels,
        age_from,
        age_to,
        population
    from supplied
    where status = 'used'
    union all by name
    select * from {{ ref('england_population_totals') }}
    where not exists (select 1 from supplied) and (select is_given.has_people from is_given)
    union all by name
    -- With no population, a placeholder has the samples' levels. Sample sizes later replace it.
    select
        coalesce(places.value, 'all') as region,
        places.value as nhs_region,
        sexes.value as sex,
        cast(ages.age as integer) as age_from,
        cast(ages.age as integer) as age_to,
        1 as population
    from is_given
    cross join range(121) as ages (age)
    left join seen as places on places.column_name != 'sex'
    left join seen as sexes on sexes.column_name = 'sex'
    where not is_given.has_people
),

placed as (
    select
        cells.* exclude (nhs_region),
        districts.district,
        coalesce(cells.nhs_region, districts.nhs_region) as nhs_region
    from cells
    left join {{ ref('int_districts') }} as districts
        on {{ match_key('cells.local_authority') }} = districts.spelling_key
),

-- One spelling for each region, where the rows have several.
spelled as (
    select
        * replace (
            min(region) over (partition by {{ match_key('region') }}) as region,
            min(nhs_region) over (partition by {{ match_key('nhs_region') }}) as nhs_region
        )
    from placed
),

share_groups as (
    select distinct
        position,
        share_group,
        region_key,
        sex,
        {{ age_from('age_group') }} as age_from,
        {{ age_to('age_group') }} as age_to
    from {{ ref('int_population_share_rows') }}
    where status = 'used'
),

kinds as (
    select distinct
        region,
        sex,
        age_from
    from spelled
),

split as (
    select
        region,
        sex,
        age_from,
        list(share_group order by position) as share_groups
    from (
        select
            people.*,
            factors.position,
            min(shares.share_group) as share_group
        from kinds as people
        cross join {{ ref('stg_declared') }} as factors
        left join share_groups as shares
            on factors.position = shares.position and {{ share_applies('shares', 'people') }}
        group by all
    ) as matched
    group by all
)

select
    spelled.region,
    spelled.nhs_region,
    spelled.district,
    spelled.sex,
    spelled.ethnicity,
    spelled.levels,
    split.share_groups,
    spelled.age_from,
    spelled.age_to,
    -- Decimals add up to the same total in any order, which doubles do not.
    sum(cast(spelled.population as decimal(18, 4))) as population
from spelled
left join split
    on
        spelled.region = split.region
        and spelled.sex is not distinct from split.sex
        and spelled.age_from is not distinct from split.age_from
group by all
