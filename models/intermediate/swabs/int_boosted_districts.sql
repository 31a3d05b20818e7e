with supplied as (
    select * from {{ ref('int_boosted_area_rows') }}
),

listed as (
    select
        local_authority,
        "group" as boost_group,
        false as is_default
    from supplied
    where status = 'used'
    union all
    select
        local_authority,
        null as boost_group,
        true as is_default
    from {{ ref('ons_boosted_areas') }}
    where not exists (select 1 from supplied)
),

populated as (
    select
        district,
        min(region) as region
    from {{ ref('int_population') }}
    where population > 0
    group by all
)

select
    coalesce(districts.district, {{ match_key('listed.local_authority') }}) as district,
    listed.is_default,
    populated.region,
    min(listed.local_authority) as local_authority,
    min(
        populated.region || ' (boosted' || coalesce(', ' || listed.boost_group, '') || ')'
    ) as stratum
from listed
left join {{ ref('int_districts') }} as districts
    on {{ match_key('listed.local_authority') }} = districts.spelling_key
left join populated on districts.district = populated.district
group by all
