with repeats as (
    {{ find_repeats(
        ref('stg_app_users'), 'user_id', 'year_of_birth, sex, region_key, nhs_region_key'
    ) }}
),

study as (
    select
        if(count(region) >= count(nhs_region), 'region', 'nhs_region') as geography,
        (select max(year(date)) filter (not is_stray) from {{ ref('int_app_dates') }}) as last_year
    from {{ ref('stg_app_users') }}
),

users as (
    select
        users.* exclude (region, region_key),
        study.*,
        if(study.geography = 'region', users.region, users.nhs_region) as stated_region,
        if(
            study.geography = 'region',
            coalesce(users.region_key, districts.region_key),
            coalesce(users.nhs_region_key, {{ match_key('districts.nhs_region') }})
        ) as region_key,
        coalesce(districts.upper_tier, districts.local_authority, users.local_authority) as area,
        if(districts.upper_tier is null, districts.name, districts.upper_tier_name) as area_name
    from {{ ref('stg_app_users') }} as users
    cross join study
    left join {{ ref('int_districts') }} as districts
        on users.local_authority_key = districts.spelling_key
),

judged as (
    select
        users.*,
        regions.region,
        users.last_year - users.year_of_birth as age,
        coalesce(
            {{ staged_verdict('users') }},
            {{ repeat_verdict('repeats', "'user_id'") }},
            case
                when age not between 0 and 120
                    then {{ rejected(
                        "'year_of_birth'",
                        'users.year_of_birth',
                        "'is after the last report, or over 120 years before it. Correct it'"
                    ) }}
                when regions.region is null and users.stated_region is not null
                    then {{ not_in_population('region', 'users.stated_region') }}
                when regions.region is null then {{ excluded("'no region'") }}
            end
        ) as verdict
    from users
    left join repeats
        on users.file_number = repeats.file_number and users.row_number = repeats.row_number
    left join {{ ref('int_regions') }} as regions
        on users.geography = regions.geography and users.region_key = regions.region_key
)

{{ with_status('judged') }}
