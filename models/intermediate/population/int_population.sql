with own as (
    select * from {{ ref('int_population_rows') }}
),

cells as (
    select
        coalesce(region, 'all') as region,
        nhs_region,
        local_authority,
        sex,
        ethnicity,
        age_from,
        age_to,
        population
    from own
    where status = 'used'
    union all by name
    select * from {{ ref('england_population_totals') }}
    where not exists (select 1 from own)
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
)

select
    region,
    nhs_region,
    district,
    sex,
    ethnicity,
    age_from,
    age_to,
    -- Decimals add up to the same total in any order, which doubles do not.
    sum(cast(population as decimal(18, 4))) as population
from spelled
group by all
