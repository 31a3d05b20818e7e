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
    cross join {{ ref('stg_settings') }} as settings
    group by visits.cluster
),

population as (
    select distinct ethnicity from {{ ref('int_swab_population') }}
),

others as not materialized (
    {{ other_pathogens(ref('int_used_visits')) }}
),

outcomes as (
    {%- for dataset, outcome in datasets.items() %}
    select
        '{{ dataset }}' as dataset,
        visit_date as date,
        greatest(visit_date, result_date) as known_on,
        stratum,
        region,
        modelled_district as district,
        age_group,
        age,
        sex,
        {{ 'ethnicity' if dataset == 'with_ethnicity' else "'all'" }} as ethnicity,
        levels,
        sampling_unit as cluster,
        {{ outcome }} as has_outcome
    from visits
    union all
    {%- endfor %}
    select
        'column: ' || declared.name as dataset,
        visits.visit_date as date,
        greatest(visits.visit_date, visits.result_date) as known_on,
        visits.stratum,
        visits.region,
        visits.modelled_district as district,
        visits.age_group,
        visits.age,
        visits.sex,
        'all' as ethnicity,
        visits.levels,
        visits.sampling_unit as cluster,
        cast(visits.levels[declared.position] as boolean) as has_outcome
    from visits
    inner join {{ ref('stg_declared') }} as declared
        on declared.is_outcome and not declared.is_result
    union all
    select
        dataset,
        visit_date as date,
        greatest(visit_date, result_date) as known_on,
        stratum,
        region,
        modelled_district as district,
        age_group,
        age,
        sex,
        'all' as ethnicity,
        levels,
        sampling_unit as cluster,
        is_positive as has_outcome
    from others
)

select * from outcomes
where has_outcome is not null
