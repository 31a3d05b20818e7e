{{ config(materialized='ephemeral') }}

with dates as (
    select max(visit_date) as date from {{ ref('int_used_visits') }}
    union all
    select max(date) as date from {{ ref('int_variant_cells') }}
    union all
    select max(date + cast(coalesce(span_days, 1) // 2 as integer)) as date
    from {{ ref('int_swab_count_rows') }}
    where status = 'used'
)

select max(date) as date from dates
