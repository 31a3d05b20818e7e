select
    fitted.analysis,
    fitted.outcome,
    fitted.date,
    {{ local_columns('fitted', 'areas') }}
from {{ ref('swab_estimates') }} as fitted
inner join {{ ref('int_areas') }} as areas on fitted.area = areas.district
where fitted.quantity = 'local'
order by all
