-- depends_on: {{ ref('input_gate') }}
with weeks as (
    select
        dataset,
        cast(date_trunc('week', date) as date) as week_start,
        region,
        age_group,
        cast(sum(n_tested) as bigint) as n_tested,
        cast(sum(n_positive) as bigint) as n_positive
    from {{ with_margins(ref('int_pathogen_cells'), ['region', 'age_group']) }}
    group by all
)

select
    week_start,
    region,
    age_group,
    n_tested,
    n_positive,
    n_positive / n_tested as observed,
    {{ wilson('n_positive', 'n_tested', -1) }} as lower,
    {{ wilson('n_positive', 'n_tested', 1) }} as upper,
    pathogens.pathogen
from weeks
left join {{ ref('int_pathogens') }} as pathogens on weeks.dataset = pathogens.dataset
order by all
