with days as not materialized (
    select * from {{ ref('int_app_days') }}
),

newly_sick as (
    select
        user_number,
        date
    from days
    where is_newly_sick
),

sick_at_sign_up as (
    select distinct user_number from days
    where was_sick_at_sign_up
),

-- Where a file does not say who was invited, those newly sick in the week up to the test were.
invited as (
    select tests.*
    from {{ ref('int_app_test_rows') }} as tests
    where
        tests.status = 'used'
        and if(
            tests.has_invited,
            tests.invited,
            exists (
                select 1 from newly_sick
                where
                    newly_sick.user_number = tests.user_number
                    and tests.test_date - newly_sick.date between 0 and 7
            )
        )
),

events as (
    select
        user_number,
        date,
        was_sick_at_sign_up,
        days_observed,
        is_newly_sick,
        is_newly_predicted
    from days
    where days_observed > 0
    union all by name
    select
        user_number,
        test_date as date,
        user_number in (select sick_at_sign_up.user_number from sick_at_sign_up)
            as was_sick_at_sign_up,
        result = 'positive' as is_positive
    from invited
)

select
    events.date,
    users.region,
    users.area,
    users.age_from,
    users.sex,
    events.was_sick_at_sign_up,
    cast(coalesce(sum(events.days_observed), 0) as bigint) as n_active,
    count(*) filter (events.is_newly_sick) as n_newly_sick,
    count(*) filter (events.is_newly_predicted) as n_predicted,
    count(events.is_positive) as n_tested,
    count(*) filter (events.is_positive) as n_positive
from events
inner join {{ ref('int_app_users') }} as users on events.user_number = users.user_number
group by all
