with panels as (
    select
        * exclude (since_onset),
        unnest([since_onset, if(used_for_adjustment, 'all', null)]) as since_onset
    from {{ ref('int_assay_panels') }}
)

select
    assay,
    measure,
    since_onset,
    cast(sum(n_right) as bigint) as n_right,
    cast(sum(n) as bigint) as n
from panels
where since_onset is not null
group by all
