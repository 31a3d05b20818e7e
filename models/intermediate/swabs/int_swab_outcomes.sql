{{ config(materialized='view') }}

-- Each dataset's outcome. A swab for which it is null is not in the dataset.
{%- set datasets = {
    'positive': 'is_positive',
    'symptomatic': 'if(symptoms_around is null, null, is_positive and symptoms_around)',
    'asymptomatic': 'if(symptoms_around is null, null, is_positive and not symptoms_around)',
    'evidence_high': "is_positive and evidence = 'high'",
    'evidence_moderate': "is_positive and evidence = 'moderate'",
    'evidence_low': "is_positive and evidence = 'low'",
    'one_per_household': 'if(person in (select person from chosen), is_positive, null)',
    'with_ethnicity': 'if(visits.ethnicity in (
        select population.ethnicity from population
    ), is_positive, null)',
} %}

with visits as not materialized (
    select * from {{ ref('int_visits') }}
),

-- One person from each household, by a draw that the seed and the IDs decide.
chosen as (
    select arg_min(visits.person, hash(visits.person, settings.seed)) as person
    from visits
    cross join {{ ref('raw_settings') }} as settings
    group by visits.cluster
),

population as (
    select distinct ethnicity from {{ ref('int_swab_population') }}
),

outcomes as (
    {%- for dataset, outcome in datasets.items() %}
    select
        '{{ dataset }}' as dataset,
        visit_date as date,
        stratum,
        region,
        age_group,
        age,
        sex,
        {{ 'ethnicity' if dataset == 'with_ethnicity' else "'all'" }} as ethnicity,
        cluster,
        {{ outcome }} as has_outcome
    from visits
    {% if not loop.last %}union all{% endif %}
    {%- endfor %}
)

select * from outcomes
where has_outcome is not null
