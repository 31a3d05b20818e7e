with members as materialized (
    select
        household_id,
        participant_id,
        min(age) as first_age
    from {{ ref('int_visit_rows') }}
    where took_place and household_id is not null and participant_id is not null
    group by all
)

select
    household_id,
    participant_id,
    count(*) over household as household_size,
    count(*) filter (first_age < 16) over household as n_children,
    count(*) filter (first_age between 17 and 24) over household
    > if(first_age between 17 and 24, 1, 0) as lives_with_17_24
from members
window household as (partition by household_id)
