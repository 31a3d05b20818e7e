with judged as (
    select
        counts.* exclude (ignored, totals, region_key) replace (
            {{ middle_day('counts.date', 'counts.span_days') }} as date,
            if(places.is_split, regions.region, null) as region
        ),
        coalesce(
            {{ staged_verdict('counts') }},
            {{ total_verdict('variant_counts', 'counts') }},
            case
                when {{ is_unassigned('counts.variant') }}
                    then {{ excluded("'a total, or no lineage assigned'") }}
                when places.is_split and counts.region is not null and regions.region is null
                    then {{ not_in_population('region', 'counts.region') }}
                when
                    counts.region is null
                    and count(counts.region) over (partition by counts.pathogen) > 0
                    then {{ excluded("'no region'") }}
            end
        ) as verdict
    from {{ ref('stg_variant_counts') }} as counts
    cross join ( -- noqa: ST05
        select bool_or(region != 'all') as is_split from {{ ref('int_population') }}
    ) as places
    left join {{ ref('int_regions') }} as regions
        on counts.region_key = regions.region_key and regions.geography = 'region'
)

{{ with_status('judged') }}
