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
    folder
from {{ ref('swab_fits') }}
order by fit
