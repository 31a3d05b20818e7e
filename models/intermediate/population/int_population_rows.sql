with spellings as (
    select
        unnest([local_authority_key, name_key]) as area_key,
        lower(local_authority[1]) as country,
        region
    from {{ ref('int_area_rows') }}
    where status = 'used'
),

areas as (
    select
        area_key,
        min(region) as area_region
    from spellings
    group by all
),

placed as (
    select population.* replace (coalesce(population.region, areas.area_region) as region)
    from {{ ref('stg_population') }} as population
    left join areas on population.local_authority_key = areas.area_key
),

cells as (
    select
        * exclude (ignored, totals, age, age_group, age_from, age_to),
        region is null and local_authority is not null as is_unplaced,
        coalesce({{ age_from('coalesce(age, age_group)') }}, age_from) as age_from,
        if(
            coalesce(age, age_group) is null, age_to, {{ age_to('coalesce(age, age_group)') }}
        ) as age_to
    from placed
),

judged as (
    select
        *,
        coalesce(
            {{ staged_verdict('cells') }},
            {{ total_verdict('population', 'cells') }},
            case
                when age_to < age_from
                    then {{ rejected("'age_to'", 'age_to', "'is below age_from. Swap them'") }}
                -- ONS's codes for countries, regions and counties, and then for districts.
                when
                    is_unplaced
                    and regexp_full_match(local_authority, '(K0\d|[EWSN]92|E1[0-3])\d{6}')
                    then {{ excluded("'a total of districts'") }}
                when
                    is_unplaced
                    and regexp_full_match(local_authority, '[WSN]\d{8}')
                    and lower(local_authority[1]) not in (select country from spellings)
                    then {{ excluded("'in a country that areas does not cover'") }}
                when is_unplaced
                    then {{ rejected(
                        "'local_authority'",
                        'local_authority',
                        "'is a district that areas lacks. Add it there, with its region'"
                    ) }}
                {%- for factor in ['region', 'sex', 'ethnicity', 'age_from'] %}
                when {{ factor }} is null and count({{ factor }}) over () > 0
                    then {{ excluded("'a total, or no " ~ factor.replace('_from', '') ~ "'") }}
                {%- endfor %}
                {%- for declaration in declared() %}
                {%- set level = "nullif(levels[" ~ declaration['position'] ~ "], 'all')" %}
                when {{ level }} is null and count({{ level }}) over () > 0
                    then {{ excluded("'a total, or no level of a factor'") }}
                {%- endfor %}
            end
        ) as verdict
    from cells
)

{{ with_status('judged') }}
