{{ config(materialized='ephemeral') }}

select max(date) as date from {{ ref('int_app_calendar') }}
