-- depends_on: {{ ref('input_gate') }}
{%- set imputed = risk_factors()[1:] %}

with people as (
    select
        count(*) as n_visits,
        bool_or(is_positive) as was_positive
    from {{ ref('int_visits') }}
    where participant_id is not null
    group by person
),

measures as (
    select
        sum(n_tested) as swabs,
        sum(n_positive) as positive_swabs
    from {{ ref('int_swab_cells') }}
    union all by name
    select
        count(*) as people,
        count(*) filter (was_positive) as positive_people,
        quantile_cont(n_visits, 0.25) as visits_per_person_lower_quartile,
        quantile_cont(n_visits, 0.5) as visits_per_person_median,
        quantile_cont(n_visits, 0.75) as visits_per_person_upper_quartile,
        max(n_visits) as visits_per_person_maximum
    from people
    having count(*) > 0
    union all by name
    select
        count(distinct cluster) as households,
        count(distinct cluster) filter (is_positive) as positive_households
    from {{ ref('int_visits') }}
    where household_id is not null
    having count(*) > 0
    union all by name
    select
        {%- for answer in imputed %}
        count(*) - count({{ answer }}) as missing_{{ answer }},
        count(*) filter ({{ answer }}_imputed) as imputed_{{ answer }},
        {%- endfor %}
        count(*) - count(symptoms_around) as missing_symptoms_around
    from {{ ref('int_visits') }}
    having count(*) > 0
),

long as (
    unpivot measures on cast(columns(*) as double) into name measure value amount
)

select
    measure,
    amount as value
from long
order by all
