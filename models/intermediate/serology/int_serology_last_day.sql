{{ config(materialized='ephemeral') }}

with dates as (
    select if(is_counted, end_date, date) as date from {{ ref('int_serology_cells') }}
    union all
    select date from {{ ref('int_serology_results') }}
)

select max(date) as date from dates
