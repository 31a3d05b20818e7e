with given as (
    select
        * exclude (ignored, totals, is_week, is_end),
        coalesce({{ staged_verdict('typed') }}, {{ total_verdict('swab_counts', 'typed') }})
            as earlier
    from {{ ref('stg_swab_counts') }} as typed
),

staged as (
    select
        *,
        -- Several rows for one cell and date are taken to come in the same order each time.
        (
            region_key, local_authority_key, age_group, sex, levels, pathogen_key, earlier is null,
            row_number() over (
                partition by
                    date, region_key, local_authority_key, age_group, sex, levels, pathogen_key,
                    earlier is null
                order by file_number, row_number
            )
        ) as series
    from given
),

counts as (
    select
        * exclude (series) replace (
            {%- for name in ['n_tested', 'n_positive'] %}
            {{ name }} - if(
                {{ setting('inputs.swab_counts.cumulative') }} = 'true',
                lag({{ name }}, 1, 0) over (partition by series order by date),
                0
            ) as {{ name }},
            {%- endfor %}
            {{ middle_day('date', 'span_days') }} as date
        ),
        {{ known_on('staged.date') }} as known_on,
        hash(series) as series
    from staged
),

sexes as (
    select distinct sex from {{ ref('int_population') }}
),

judged as (
    select
        counts.* exclude (earlier, region, region_key, local_authority_key),
        if(design.uses_region, regions.region, null) as region,
        coalesce(districts.district, counts.local_authority_key) as district,
        coalesce(
            counts.earlier,
            case
                when design.source = 'visits' then {{ excluded("'visits are given'") }}
            end,
            {{ date_verdict('dates', 'date') }},
            case
                when counts.span_days not between 1 and 366
                    then {{ rejected(
                        "'last_date'", 'counts.last_date',
                        "'is not in the year from its date. Correct it'"
                    ) }}
                when least(counts.n_tested, counts.n_positive) < 0
                    then {{ rejected(
                        "if(counts.n_tested < 0, 'n_tested', 'n_positive')",
                        'least(counts.n_tested, counts.n_positive)',
                        "'is the change in a running total, which cannot fall. Correct the total'"
                    ) }}
                when counts.n_positive > counts.n_tested
                    then {{ rejected(
                        "'n_positive'",
                        'counts.n_positive',
                        "format('is more than n_tested ({}). Correct one of them', counts.n_tested)"
                    ) }}
                when design.uses_region and regions.region is null and counts.region is not null
                    then {{ not_in_population('region', 'counts.region') }}
                when
                    design.uses_region and regions.region is null
                    and counts.local_authority is not null
                    then {{ rejected(
                        "'local_authority'",
                        'counts.local_authority',
                        "'is in no known region. Add a region column, or an areas input'"
                    ) }}
                when design.uses_sex and counts.sex is not null and sexes.sex is null
                    then {{ not_in_population('sex', 'counts.sex') }}
                when design.uses_region and regions.region is null
                    then {{ excluded("'no region'") }}
                when
                    counts.pathogen is null
                    and (select count(*) > 1 from {{ ref('int_pathogens') }})
                    then {{ excluded("'no pathogen'") }}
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
