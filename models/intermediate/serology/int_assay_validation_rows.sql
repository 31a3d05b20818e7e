with judged as (
    select
        * exclude (ignored, totals),
        coalesce(
            {{ staged_verdict('panels') }},
            {{ total_verdict('assay_validation', 'panels') }},
            case
                when n_positive + coalesce(n_equivocal, 0) + n_negative = 0
                    then {{ excluded("'an empty panel'") }}
            end
        ) as verdict
    from {{ ref('stg_assay_validation') }} as panels
)

{{ with_status('judged') }}
