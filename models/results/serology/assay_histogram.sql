select
    collection,
    assay,
    bin_start,
    bin_end,
    density,
    cut_off
from {{ ref('assay_bins') }}
order by all
