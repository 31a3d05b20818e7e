select
    statuses.input,
    statuses.file,
    statuses.row_number as "row",
    specs.header as "column",
    statuses.fault_value as value,
    statuses.reason
from {{ ref('int_row_statuses') }} as statuses
left join {{ ref('raw_columns') }} as specs
    on statuses.input = specs.input and statuses.fault_column = specs.column_name
where statuses.status = 'rejected'
order by statuses.input, statuses.file_number, statuses.row_number
