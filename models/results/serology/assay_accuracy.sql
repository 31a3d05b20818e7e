with stated as (
    select
        assay,
        measure,
        'all' as since_onset,
        estimate,
        coalesce(lower, estimate) as lower,
        coalesce(upper, estimate) as upper
    from {{ ref('int_assay_accuracy') }}
    where is_stated
),

measures as (
    select
        assay,
        measure,
        since_onset,
        n_right / n as estimate,
        observed_lower as lower,
        observed_upper as upper,
        n
    from {{ ref('assay_limits') }} as panels
    anti join stated
        on
            panels.assay = stated.assay
            and panels.measure = stated.measure
            and panels.since_onset = stated.since_onset
    union all by name
    select * from stated
)

select
    assay,
    measure,
    since_onset,
    estimate,
    lower,
    upper,
    n
from measures
where
    exists (select 1 from {{ ref('int_serology_cells') }})
    or exists (select 1 from {{ ref('int_assay_validation_rows') }})
order by all
