{{ config(materialized='incremental', pre_hook='{{ forget_changed_files() }}') }}

{% for source_name, input, _ in inputs() %}
{%- set rows = source(source_name, input) %}
{%- set columns = input_columns(source_name, input) %}
{%- set is_new = is_new_file('source') %}
{%- for name, type in columns.items() if type != 'id' %}
select
    '{{ input }}' as input,
    '{{ name }}' as column_name,
    load_id,
    file_number,
    {{ text_to_parse('"' ~ name ~ '"', type) }} as text,
    count(*) as n_rows
from {{ rows }} as source
where
    "{{ name }}" is not null and excluded_reason is null and {{ is_new }}
    -- Where the fault lies in one cell, the others still tell the row's date and the formats.
    and (fault is null or fault_column != '{{ name }}')
group by all
union all
{%- endfor %}
{%- endfor %}
select
    '' as input,
    '' as column_name,
    0 as load_id,
    0 as file_number,
    '' as text,
    0 as n_rows
where false
