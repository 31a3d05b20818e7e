select
    windows.collection,
    windows.assay,
    windows.start_date,
    windows.end_date,
    fitted.factor,
    fitted.level,
    fitted.estimate,
    fitted.lower,
    fitted.upper,
    fitted.fit
from {{ ref('serology_estimates') }} as fitted
inner join {{ ref('int_serology_windows') }} as windows on fitted.fit = windows.fit
where fitted.quantity = 'group_seroprevalence'
order by all
