with cells as (
    select
        date,
        known_on - date as delay,
        sum(n_tested) as n_tested,
        sum(n_positive) as n_positive
    from {{ ref('int_swab_cells') }}
    where
        exists (
            {%- for rows in ['int_visit_rows', 'int_swab_count_rows'] %}
            select 1 from {{ ref(rows) }}
            where result_date is not null
            {% if not loop.last %}union all{% endif %}
            {%- endfor %}
        )
    group by all
),

ends as (
    select
        max(date) as last_day,
        max(date + cast(delay as integer)) as today
    from cells
),

days as (
    select distinct date from cells
),

-- Each recent day's expected completeness: of the results of two to ten weeks ago, the share that
-- came within as many days as have passed since it.
arrived as (
    select
        days.date,
        sum(if(earlier.delay <= ends.today - days.date, earlier.n_tested, 0))
        / sum(earlier.n_tested) as of_all,
        sum(if(earlier.delay <= ends.today - days.date, earlier.n_positive, 0))
        / nullif(sum(earlier.n_positive), 0) as of_positives
    from ends
    inner join days on days.date > ends.today - 14
    inner join cells as earlier on earlier.date between ends.today - 70 and ends.today - 14
    group by days.date
),

latest as (
    select
        count(*) filter (reason = 'pending') as n_pending,
        count(*) as n_visits,
        min(visit_date) as first_day
    from {{ ref('int_visit_rows') }}
    where
        (status = 'used' or reason = 'pending')
        and visit_date > (select max(seen.date) - 3 from {{ ref('int_swab_cells') }} as seen)
),

findings (message) as (
    select
        format(
            'The days from {} are still filling up: by the usual delays, {:.0f}% of the last '
            || 'day''s results are in, and {:.0f}% of its positives. If those shares differ, the '
            || 'last days are biased: set swabs.end_date to an earlier day.',
            min(date),
            100 * arg_max(of_all, date),
            100 * arg_max(coalesce(of_positives, of_all), date)
        )
    from arrived
    where least(of_all, of_positives) < 0.9
    having count(*) > 0

    union all
    select
        format(
            'The days from {} are still filling up: {:.0f}% of their results are pending. If '
            || 'positives take longer, the last days are too low: set swabs.end_date to an '
            || 'earlier day.',
            first_day,
            100 * n_pending / n_visits
        )
    from latest
    where n_pending > 0.1 * n_visits
)

select
    'warning' as severity,
    design.source as input,
    'results_still_arriving' as finding,
    findings.message
from findings
cross join {{ ref('int_swab_design') }} as design
