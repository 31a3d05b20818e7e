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
        'error',
        'app_needs_population',
        'The app''s estimates are counts of people, so they need a population. Give one in '
        || 'place of population: none in study.yml.'
    where
        {{ setting('inputs.population.use') }} = 'none'
        and exists (select 1 from {{ ref('int_app_daily') }})

    union all
    select
        'note',
        'default_generation_time',
        'The app''s R takes SARS-CoV-2''s generation time of 5.5 days. For another pathogen, set '
        || 'incidence.generation_time in study.yml.'
    where
        {{ setting('incidence.generation_time') }} is null
        and exists (select 1 from {{ ref('int_app_daily') }})

    union all
    select
        'warning',
        'no_app_reports',
        'No user has reported for nine days, so the symptom app''s results are empty.'
    from rows_read
    where n_read > 0 and not exists (select 1 from latest)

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
        || 'a gamma (shape 2.595, scale 4.48 days) that comes second-hand from the COVID Symptom '
        || 'Study''s reports.'
    from {{ ref('int_app_recovery') }}
    where day = 0 and method = 'gamma' and exists (select 1 from latest)
)

select
    severity,
    'app_reports' as input,
    finding,
    message
from findings
