with visits as not materialized (
    select * from {{ ref('int_visits') }}
),

population as (
    select distinct ethnicity from {{ ref('int_swab_population') }}
),

features (feature, is_present, description) as (
    values
    ('swabs', exists (select 1 from {{ ref('int_swab_cells') }}), 'swabs'),
    ('visits', exists (select 1 from visits), 'visits, not counts'),
    (
        'symptoms',
        (select count(symptoms_around) > 0 from visits),
        'visits with symptoms'
    ),
    ('ct_values', (select count(mean_ct) > 0 from visits), 'visits with Ct values'),
    (
        'households',
        (select count(household_id) > 0 from visits),
        'visits with household_id'
    ),
    (
        'population_ethnicity',
        exists (
            select 1 from visits
            inner join population on visits.ethnicity = population.ethnicity
        ),
        'ethnicity in both the visits and the population'
    ),
    (
        'test_accuracy',
        (select has_test_accuracy from {{ ref('raw_settings') }}),
        'swabs.test_accuracy in study.yml'
    ),
    (
        'adults',
        exists (select 1 from {{ ref('int_risk_visits') }}),
        'visits at ages 16 to 74 in the dates of swabs.risk_factors'
    ),
    (
        'job_answers',
        exists (
            select 1 from visits
            where concat(work_location, patient_facing, resident_facing) != ''
        ),
        'visits with work_location, patient_facing or resident_facing'
    ),
    (
        'risk_answers',
        exists (select 1 from {{ ref('int_risk_trend_swabs') }}),
        'visits with a risk factor, such as work_location or household_id'
    )
)

select
    analyses.analysis,
    analyses.baseline,
    analyses.is_named,
    analyses.outcomes,
    count(features.feature) = 0 as is_run,
    string_agg(features.description, ', and ' order by features.feature) as lacking
from {{ ref('raw_analyses') }} as analyses
left join features
    on not features.is_present and list_contains(analyses.needs || ['swabs'], features.feature)
group by all
