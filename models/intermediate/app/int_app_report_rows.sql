with classifier as (
    pivot {{ ref('app_classifier') }}
    on term in (
        intercept, age, male, loss_of_smell, persistent_cough, severe_fatigue, skipped_meals
    )
    using min(coefficient)
),

judged as (
    select
        reports.file_number,
        reports.file,
        reports.row_number,
        reports.excluded_reason,
        reports.fault_column,
        reports.fault_value,
        reports.fault_reason,
        users.user_number,
        reports.reported_at as date,
        reports.reported_at_time as time_of_day,
        reports.healthy as is_healthy,
        -- Where a file has no symptom column, being unwell is enough.
        not reports.healthy and (
            reports.fatigue != 'no'
            {%- for symptom in app_symptoms() %}
            or reports.{{ symptom }}
            {%- endfor %}
            or not (
                reports.has_fatigue
                {%- for symptom in app_symptoms() %}
                or reports.has_{{ symptom }}
                {%- endfor %}
            )
        ) is true as is_symptomatic,
        -- The logit of the chance of infection, so the classifier is positive above zero.
        case
            when not reports.healthy
                then cast(
                    classifier.intercept
                    + classifier.age
                    * cast(year(reports.reported_at) - users.year_of_birth as smallint)
                    + if(users.is_male, classifier.male, 0)
                    + if(reports.loss_of_smell, classifier.loss_of_smell, 0)
                    + if(reports.persistent_cough, classifier.persistent_cough, 0)
                    + if(reports.fatigue = 'severe', classifier.severe_fatigue, 0)
                    + if(reports.skipped_meals, classifier.skipped_meals, 0)
                    as decimal(9, 4)
                )
        end as score,
        coalesce(
            {{ staged_verdict('reports') }},
            {{ app_user_verdict('users', 'reports.user_id') }},
            {{ date_verdict('dates', 'reported_at') }}
        ) as verdict
    from {{ ref('stg_app_reports') }} as reports
    cross join classifier
    left join {{ ref('int_app_users') }} as users on reports.user_id = users.user_id
    left join {{ ref('int_app_dates') }} as dates on reports.reported_at = dates.date
)

{{ with_status('judged') }}
