with visits as not materialized (
    select * from {{ ref('int_visits') }}
),

population as (
    select distinct ethnicity from {{ ref('int_swab_population') }}
),

answered as (
    select coalesce(list([name] order by position), []) as terms
    from {{ ref('stg_declared') }} as declared
    where
        not is_outcome
        and exists (
            select 1 from {{ ref('int_swab_cells') }} as cells
            where cells.levels[declared.position] is not null
        )
),

pathogens as (
    select
        list(struct_pack(outcome, dataset) order by rank)
        filter (dataset in (select cells.dataset from {{ ref('int_pathogen_cells') }} as cells))
            as outcomes,
        arg_min(outcome, rank) as first_outcome
    from {{ ref('int_pathogens') }}
),

features (feature, is_present, description) as (
    values
    ('swabs', exists (select 1 from {{ ref('int_pathogen_cells') }}), 'swabs'),
    ('ages', (select count(age) > 0 from visits), 'visits with ages in years'),
    (
        'few_strata',
        (
            select
                greatest(max(date) - min(date) + 1, 90) * (
                    select count(distinct stratum) from {{ ref('int_swab_population') }}
                ) <= 60000 or count(*) = 0
            from {{ ref('int_swab_cells') }}
        ),
        'at most 60,000 for days times regions'
    ),
    (
        'symptoms',
        (select count(symptoms_around) > 0 from visits),
        'visits with symptoms'
    ),
    (
        'areas',
        (select count(district) > 0 from {{ ref('int_swab_cells') }}),
        'local_authority in both the swabs and the population'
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
        (select has_test_accuracy from {{ ref('stg_settings') }}),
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
    union all
    select
        'column: ' || declared.name,
        count(visits.levels[declared.position]) > 0,
        'visits with the column ' || declared.name
    from {{ ref('stg_declared') }} as declared
    left join visits on declared.is_outcome
    where declared.is_outcome and not declared.is_result
    group by declared.name
)

select
    analyses.analysis,
    analyses.baseline,
    analyses.is_named,
    -- A curve of all the swabs is fitted for each pathogen, and one of a subset for the first.
    case
        when pathogens.outcomes is null or analyses.precedence is null then analyses.outcomes
        when analyses.outcomes[1]['dataset'] = 'positive' then pathogens.outcomes
        else [struct_update(analyses.outcomes[1], outcome := pathogens.first_outcome)]
    end as outcomes,
    analyses.precedence,
    analyses.is_own,
    analyses.terms
    || if(analyses.analysis = 'local', (select answered.terms from answered), []) as terms,
    count(features.feature) = 0 as is_run,
    string_agg(features.description, ', and ' order by features.feature) as lacking
from {{ ref('stg_analyses') }} as analyses
cross join pathogens
left join features
    on not features.is_present and list_contains(analyses.needs || ['swabs'], features.feature)
group by all
