select
    input,
    column_name,
    header,
    type,
    vocabulary,
    date_order,
    decimal_mark,
    minimum,
    maximum,
    needs_value,
    levels,
    scale
from {{ source('study_yml', 'input_columns') }}
