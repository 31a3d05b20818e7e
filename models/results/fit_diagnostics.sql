with fits as (
    select * from {{ ref('swab_fits') }}
    union all by name
    select * from {{ ref('serology_fits') }}
)

select
    fit,
    analysis,
    max_rhat,
    min_ess,
    divergences,
    design_effect,
    seconds,
    converged,
    reused,
    folder,
    note
from fits
order by fit
