select
    windows.collection,
    windows.assay,
    windows.start_date,
    windows.end_date,
    {{ local_columns('fitted', 'areas') }}
from {{ ref('serology_estimates') }} as fitted
inner join {{ ref('int_serology_windows') }} as windows on fitted.fit = windows.fit
inner join {{ ref('int_areas') }} as areas on fitted.area = areas.district
where fitted.quantity = 'local'
order by all
