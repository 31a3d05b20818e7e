with supplied as (
    select * from {{ ref('int_assay_validation_rows') }}
    where status = 'used'
),

panels as (
    select * from supplied
    union all by name
    select * from {{ ref('phe_assay_validation') }}
    where assay not in (select supplied.assay from supplied)
)

select
    panels.assay,
    if(panels.truth = 'infected', 'sensitivity', 'specificity') as measure,
    panels.since_onset,
    coalesce(panels.used_for_adjustment, true) as used_for_adjustment,
    panels.n_positive + coalesce(panels.n_equivocal, 0) + panels.n_negative as n,
    {{ counted_positives('panels', 'assays') }} as n_called_positive,
    if(panels.truth = 'infected', n_called_positive, n - n_called_positive) as n_right
from panels
left join {{ ref('int_assays') }} as assays on panels.assay = assays.assay
