with districts as (
    select
        1 as precedence,
        local_authority,
        name,
        region,
        nhs_region,
        upper_tier,
        upper_tier_name
    from {{ ref('int_area_rows') }}
    where status = 'used'
    union all by name
    select distinct
        2 as precedence,
        local_authority,
        region,
        nhs_region
    from {{ ref('int_population_rows') }}
    where status = 'used' and local_authority is not null
    union all by name
    select
        3 as precedence,
        local_authority,
        name,
        region
    from {{ ref('ons_boosted_areas') }}
),

spellings as (
    select
        *,
        unnest([local_authority, name]) as spelling
    from districts
)

select
    {{ match_key('spelling') }} as spelling_key,
    {{ match_key('local_authority') }} as district,
    {{ match_key('region') }} as region_key,
    local_authority,
    name,
    nhs_region,
    upper_tier,
    upper_tier_name
from spellings
where spelling is not null
qualify row_number() over (
    partition by spelling_key order by precedence, local_authority, region, nhs_region
) = 1
