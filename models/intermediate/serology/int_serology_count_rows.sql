with judged as (
    select
        * exclude (ignored, totals, n_tested) replace (coalesce(collection, 'all') as collection),
        coalesce(
            {{ staged_verdict('counts') }},
            {{ total_verdict('serology_counts', 'counts') }},
            case
                when end_date < start_date
                    then {{ rejected(
                        "'end_date'", 'end_date', "'is before start_date. Swap them'"
                    ) }}
                when n_negative < 0
                    then {{ rejected(
                        "'n_tested'", 'n_tested', "'is less than the positives. Correct one of them'"
                    ) }}
                -- Beside rows that have a level, a row for `all` would count their samples again.
                {%- for factor in ['coalesce(region, nhs_region)', 'age_group', 'sex'] %}
                when {{ factor }} is null and count({{ factor }}) over alongside > 0
                    then {{ excluded("'a total, or no region, age or sex'") }}
                {%- endfor %}
            end
        ) as verdict
    from {{ ref('stg_serology_counts') }} as counts
    window alongside as (partition by collection, assay, start_date, end_date)
)

{{ with_status('judged') }}
