-- A day's last report stands. At the same time, a later file's wins, and then the more unwell.
with last_reports as (
    select
        user_number,
        date,
        is_healthy,
        is_symptomatic,
        score
    from {{ ref('int_app_report_rows') }}
    where status = 'used'
    qualify date is distinct from lag(date) over (
        partition by user_number
        order by
            date asc, time_of_day desc, file_number desc, is_healthy asc, score desc,
            is_symptomatic desc
    )
),

steps as (
    select
        *,
        cast(date - lag(date) over in_turn as integer) as gap,
        coalesce(gap > 7, true) as follows_break,
        lag(is_healthy) over in_turn as was_healthy,
        coalesce(lag(score) over in_turn > 0, false) as was_predicted
    from last_reports
    window in_turn as (partition by user_number order by date)
),

runs as (
    select
        *,
        not first_value(is_healthy) over so_far as was_sick_at_sign_up,
        max(if(follows_break, date, null)) over so_far as reporting_since,
        max(if(is_healthy and (follows_break or not was_healthy), date, null)) over so_far
            as healthy_since
    from steps
    window so_far as (partition by user_number order by date rows unbounded preceding)
)

select
    user_number,
    date,
    is_healthy,
    is_symptomatic,
    score,
    was_sick_at_sign_up,
    if(is_healthy, healthy_since, null) as run_start,
    -- After a break nobody can be newly sick for nine days, so that time is not counted either.
    if(date - reporting_since >= 9, gap, 0) as days_observed,
    is_symptomatic and not follows_break and was_healthy and date - healthy_since >= 9
        as is_newly_sick,
    coalesce(score > 0, false) and not was_predicted and date - reporting_since >= 9
        as is_newly_predicted
from runs
