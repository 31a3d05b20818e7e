with peopled as (
    select
        district,
        arg_max(region, (population, region)) as region
    from {{ ref('int_population') }}
    where
        district is not null and population > 0
        and (select settings.uses_areas from {{ ref('stg_settings') }} as settings)
    group by district
)

select
    peopled.district,
    districts.local_authority as area,
    coalesce(districts.name, districts.local_authority) as area_name,
    peopled.region,
    districts.nhs_region,
    described.predictors
from peopled
inner join {{ ref('int_districts') }} as districts on peopled.district = districts.spelling_key
left join {{ ref('int_area_rows') }} as described
    on peopled.district = described.local_authority_key and described.status = 'used'
