select
    assay,
    equivocal,
    positive_from,
    equivocal_from,
    sensitivity,
    specificity
from {{ source('serology', 'assays') }}
