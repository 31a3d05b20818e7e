-- depends_on: {{ ref('input_gate') }}
with counts as (
    select
        region,
        age_group,
        sex,
        n_tested,
        0 as population
    from {{ ref('int_swab_cells') }}
    union all
    select
        region,
        age_group,
        sex,
        0 as n_tested,
        population
    from {{ ref('int_swab_population') }}
),

totals as (
    select
        sum(n_tested) as n_tested,
        sum(population) as population
    from counts
)

select
    margins.region,
    margins.age_group,
    margins.sex,
    sum(margins.n_tested) / any_value(totals.n_tested) as sample_share,
    sum(margins.population) / any_value(totals.population) as population_share
from {{ with_margins('counts', ['region', 'age_group', 'sex']) }} as margins
inner join totals on totals.n_tested > 0
group by all
order by all
