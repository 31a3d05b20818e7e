{{ config(materialized='view') }}

select * from {{ ref('int_used_visits') }}
where is_positive is not null
