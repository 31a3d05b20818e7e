with latest as (
    select * from {{ ref('int_app_incidence') }}
    where has_all_users and region != 'all'
    qualify date = max(date) over ()
),

rows_read as (
    select sum(n_read) as n_read
    from {{ ref('input_summary') }}
    where starts_with(input, 'app_')
),

findings (severity, finding, message) as (
    select
        if(n_read = 0, 'note', 'warning'),
        'no_app_reports',
        if(
            n_read = 0,
            'There are no app_users or app_reports, so the symptom app''s results are empty.',
            'No user has reported for nine days, so the symptom app''s results are empty.'
        )
    from rows_read
    where not exists (select 1 from latest)

    union all
    select
        'warning',
        'no_app_tests',
        format(
            'The latest window has no invited tests or no observed time in {}, so the app''s '
            || 'incidence there is null.',
            {{ some_of('region') }}
        )
    from latest
    where estimate is null
    having count(*) > 0

    union all
    select
        'note',
        'published_recovery',
        'Too few app users have recovered to estimate the time that it takes, so prevalence uses '
        || 'the published gamma (shape 2.595, scale 4.48 days).'
    from {{ ref('int_app_recovery') }}
    where day = 0 and method = 'gamma' and exists (select 1 from latest)
)

select
    severity,
    'app_reports' as input,
    finding,
    message
from findings
