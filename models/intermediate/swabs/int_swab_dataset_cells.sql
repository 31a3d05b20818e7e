with planned as (
    select unnest(outcomes, recursive := true)
    from {{ ref('int_swab_plan') }}
    where is_run
)

select
    'positive' as dataset,
    'all' as ethnicity,
    *
from {{ ref('int_swab_cells') }}
union all by name
select
    dataset,
    date,
    stratum,
    region,
    age_group,
    sex,
    ethnicity,
    count(*) as n_tested,
    count(*) filter (has_outcome) as n_positive
from {{ ref('int_swab_outcomes') }}
where dataset != 'positive' and dataset in (select planned.dataset from planned)
group by all
