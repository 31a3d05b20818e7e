select
    statuses.input,
    statuses.file,
    {{ shown_row('statuses.row_number') }} as "row",
    coalesce(specs.header, statuses.fault_column)
    -- A cell of a wide table.
    || coalesce(
        ' (the cell in column ' || nullif(statuses.row_number // 10000000000 % 10000, 0) || ')', ''
    )
        as "column",
    statuses.fault_value as value,
    statuses.reason
from {{ ref('int_row_statuses') }} as statuses
left join {{ ref('stg_columns') }} as specs
    on statuses.input = specs.input and statuses.fault_column = specs.column_name
where statuses.status = 'rejected'
order by statuses.input, statuses.file_number, statuses.row_number
