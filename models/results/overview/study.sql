-- depends_on: {{ ref('input_gate') }}
with dates as (
    select cast(null as date) as date
    {%- for _, last_day in parts('last_day') %}
    union all
    select date from {{ ref(last_day) }}
    {%- endfor %}
)

select
    name,
    simulated,
    (select max(dates.date) from dates) as data_cutoff,
    as_of,
    app_window_days
from {{ ref('stg_settings') }}
