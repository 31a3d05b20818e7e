with stated as (
    select * replace (lower(assay) as assay) from {{ ref('stg_assays') }}
),

assays as (
    select
        coalesce(stated.assay, phe.assay) as assay,
        coalesce(stated.positive_from, phe.positive_from) as positive_from,
        coalesce(stated.equivocal_from, phe.equivocal_from) as equivocal_from,
        coalesce(stated.equivocal, phe.equivocal, 'negative') = 'positive' as equivocal_is_positive
    from stated
    full join {{ ref('phe_assays') }} as phe on stated.assay = phe.assay
)

select
    assay,
    equivocal_is_positive,
    -- The lowest reading that counts as positive.
    if(equivocal_is_positive, least(equivocal_from, positive_from), positive_from) as cut_off
from assays
