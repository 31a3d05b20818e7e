with visits as (
    select
        * replace (
            case
                when result is not null then result
                when ct_n > 0 or ct_orf1ab > 0 then 'positive'
                when ct_s > 0 or not has_result then 'negative'
                else 'pending'
            end as result,
            nullif(ct_n, 0) as ct_n,
            nullif(ct_s, 0) as ct_s,
            nullif(ct_orf1ab, 0) as ct_orf1ab
        )
    from {{ ref('stg_visits') }}
),

sexes as (
    select distinct sex from {{ ref('int_population') }}
),

screened as (
    select
        visits.* exclude (region, region_key, local_authority_key, has_result),
        regions.region,
        coalesce(districts.district, visits.local_authority_key) as district,
        coalesce(
            {{ staged_verdict('visits') }},
            {{ repeat_verdict(
                'repeats', "if(visits.visit_id is null, 'participant_id', 'visit_id')"
            ) }},
            case
                when dates.is_stray then {{ date_verdict('dates', 'visit_date') }}
                when dates.is_outside then null
                when visits.region is not null and regions.region is null
                    then {{ not_in_population('region', 'visits.region') }}
                when design.uses_sex and visits.sex is not null and sexes.sex is null
                    then {{ not_in_population('sex', 'visits.sex') }}
            end
        ) as unsound,
        case
            when dates.is_outside then 'outside start_date and end_date'
            when visits.result in ('void', 'pending') then visits.result
            when visits.age < settings.swab_age_groups[1] then 'under age'
            when visits.age is null then 'no age'
            when visits.region is null then 'no region'
            when design.uses_sex and visits.sex is null then 'no sex'
        end as ineligible
    from visits
    cross join {{ ref('int_swab_design') }} as design
    cross join {{ ref('raw_settings') }} as settings
    left join {{ ref('int_visit_repeats') }} as repeats
        on visits.file_number = repeats.file_number and visits.row_number = repeats.row_number
    left join {{ ref('int_swab_dates') }} as dates on visits.visit_date = dates.date
    left join {{ ref('int_regions') }} as regions
        on visits.region_key = regions.region_key and regions.geography = 'region'
    left join {{ ref('int_districts') }} as districts
        on visits.local_authority_key = districts.spelling_key
    left join sexes on visits.sex = sexes.sex
),

judged as (
    select
        * exclude (unsound, ineligible),
        -- An ineligible visit still took place, so its answers tell us about the person.
        unsound is null as took_place,
        coalesce(
            unsound, case when ineligible is not null then {{ excluded('ineligible') }} end
        ) as verdict
    from screened
)

{{ with_status('judged') }}
