with counts as (
    select
        * replace ({{ middle_day('date', 'span_days') }} as date)
    from {{ ref('stg_swab_counts') }}
),

sexes as (
    select distinct sex from {{ ref('int_population') }}
),

judged as (
    select
        counts.* exclude (region, region_key, local_authority_key),
        regions.region,
        coalesce(districts.district, counts.local_authority_key) as district,
        coalesce(
            {{ staged_verdict('counts') }},
            case
                when design.source = 'visits' then {{ excluded("'visits are given'") }}
            end,
            {{ date_verdict('dates', 'date') }},
            case
                when counts.n_positive > counts.n_tested
                    then {{ rejected(
                        "'n_positive'",
                        'counts.n_positive',
                        "format('is more than n_tested ({}). Correct one of them', counts.n_tested)"
                    ) }}
                when regions.region is null and counts.region is not null
                    then {{ not_in_population('region', 'counts.region') }}
                when regions.region is null and counts.local_authority is not null
                    then {{ rejected(
                        "'local_authority'",
                        'counts.local_authority',
                        "'is in no known region. Add a region column, or an areas input'"
                    ) }}
                when design.uses_sex and counts.sex is not null and sexes.sex is null
                    then {{ not_in_population('sex', 'counts.sex') }}
                when design.uses_region and regions.region is null
                    then {{ excluded("'no region'") }}
                when design.has_age and counts.age_group is null then {{ excluded("'no age'") }}
                when design.has_sex and counts.sex is null then {{ excluded("'no sex'") }}
            end
        ) as verdict
    from counts
    cross join {{ ref('int_swab_design') }} as design
    left join {{ ref('int_swab_dates') }} as dates on counts.date = dates.date
    left join {{ ref('int_districts') }} as districts
        on counts.local_authority_key = districts.spelling_key
    left join {{ ref('int_regions') }} as regions
        on
            coalesce(counts.region_key, districts.region_key) = regions.region_key
            and regions.geography = 'region'
    left join sexes on counts.sex = sexes.sex
)

{{ with_status('judged') }}
