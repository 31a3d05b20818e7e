with planned as (
    select unnest(outcomes, recursive := true)
    from {{ ref('int_swab_plan') }}
    where is_run
)

select
    'all' as ethnicity,
    *
from {{ ref('int_pathogen_cells') }}
union all by name
select
    dataset,
    date,
    known_on,
    stratum,
    region,
    district,
    age_group,
    sex,
    ethnicity,
    levels,
    count(*) as n_tested,
    count(*) filter (has_outcome) as n_positive
from {{ ref('int_swab_outcomes') }}
where
    dataset != 'positive' and dataset not like 'pathogen: %'
    and dataset in (select planned.dataset from planned)
group by all
