with tests as (
    select
        user_number,
        test_date,
        result
    from {{ ref('int_app_test_rows') }}
    where status = 'used'
),

-- A positive within 90 days of the last one belongs to the same illness.
positives as (
    select
        user_number,
        test_date
    from tests
    where result = 'positive'
    window in_turn as (partition by user_number order by test_date)
    qualify coalesce(test_date - lag(test_date) over in_turn > 90, true)
),

days as (
    select * from {{ ref('int_app_days') }}
    where user_number in (select positives.user_number from positives)
),

cases as (
    select
        positives.user_number,
        positives.test_date,
        least(positives.test_date, min(days.date)) as found_on
    from positives
    inner join days on positives.user_number = days.user_number
    where days.score > 0 and abs(days.date - positives.test_date) <= 14
    group by positives.user_number, positives.test_date
),

onsets as (
    select
        cases.user_number,
        cases.test_date,
        min(days.date) filter (days.is_symptomatic and cases.found_on - days.date < 7) as onset,
        max(days.date) as last_report
    from cases
    inner join days on cases.user_number = days.user_number
    group by cases.user_number, cases.test_date
),

recoveries as (
    select
        *,
        least(
            (
                select min(days.run_start)
                from days
                where
                    days.user_number = onsets.user_number
                    and days.run_start > onsets.onset
                    and days.date - days.run_start >= 6
            ),
            (
                select min(tests.test_date)
                from tests
                where
                    tests.user_number = onsets.user_number
                    and tests.result = 'negative'
                    and tests.test_date > greatest(onsets.test_date, onsets.onset)
            )
        ) as recovered_on
    from onsets
    where onset is not null
)

select
    user_number,
    onset,
    recovered_on is not null as has_recovered,
    -- A recovery in a user's last six days could not have been confirmed, so watching ends there.
    greatest(coalesce(recovered_on, last_report - 6) - onset, 0) as days_followed
from recoveries
