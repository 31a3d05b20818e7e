{{ config(materialized='view') }}

select
    visits.cluster,
    cells.cell_number,
    visits.is_positive
from {{ ref('int_visits') }} as visits
inner join {{ ref('int_swab_cells') }} as cells
    on
        visits.visit_date = cells.date
        and visits.stratum = cells.stratum
        and visits.age_group = cells.age_group
        and visits.sex = cells.sex
