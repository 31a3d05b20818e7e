{{ config(materialized='view') }}

select * exclude (dataset) from {{ ref('int_pathogen_cells') }}
where dataset = 'positive'
