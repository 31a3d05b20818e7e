with cells as (
    select
        * exclude (age, age_group, age_from, age_to),
        coalesce({{ age_from('coalesce(age, age_group)') }}, age_from) as age_from,
        if(
            coalesce(age, age_group) is null, age_to, {{ age_to('coalesce(age, age_group)') }}
        ) as age_to
    from {{ ref('stg_population') }}
),

judged as (
    select
        *,
        coalesce(
            {{ staged_verdict('cells') }},
            case
                when age_to < age_from
                    then {{ rejected("'age_to'", 'age_to', "'is below age_from. Swap them'") }}
                {%- for factor in ['region', 'sex', 'ethnicity', 'age_from'] %}
                when {{ factor }} is null and count({{ factor }}) over () > 0
                    then {{ excluded("'a total, or no " ~ factor.replace('_from', '') ~ "'") }}
                {%- endfor %}
            end
        ) as verdict
    from cells
)

{{ with_status('judged') }}
