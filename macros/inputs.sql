{# Each input, and the model that gives each of its rows a status. #}
{% macro input_models() %}
    {{ return({
        'visits': 'int_visit_rows',
        'swab_counts': 'int_swab_count_rows',
        'serology_samples': 'int_serology_sample_rows',
        'serology_counts': 'int_serology_count_rows',
        'assay_validation': 'int_assay_validation_rows',
        'app_users': 'int_app_user_rows',
        'app_reports': 'int_app_report_rows',
        'app_tests': 'int_app_test_rows',
        'population': 'int_population_rows',
        'areas': 'int_area_rows',
        'boosted_areas': 'int_boosted_area_rows',
    }) }}
{% endmacro %}


{# An input's columns with their types, from the YAML of its raw model. #}
{% macro input_columns(input) %}
    {% set columns = {} %}
    {% if execute %}
        {% for name, column in graph.nodes['model.episurvey.raw_' ~ input].columns.items() %}
            {% do columns.update({name: column.config.meta}) %}
        {% endfor %}
    {% endif %}
    {{ return(columns) }}
{% endmacro %}


{#
    An input's rows, typed by looking each text up in stg_values. A row keeps its first fault.
    A place also gets a `_key` column to match on, and a timestamp is a date and a `_time`.
    `flag_present` adds `has_` columns, which tell
    a column that the file lacks from an empty cell. A row whose `dated_by` is after the
    as-of date is excluded here, so that no later model can learn from it.
#}
{% macro stage_input(input, flag_present=[], dated_by=none) -%}
{%- set columns = input_columns(input) -%}
{%- set types = {
    'date': 'date',
    'timestamp': 'date',
    'integer': 'bigint',
    'age': 'integer',
    'number': 'double',
    'size': 'double',
    'boolean': 'boolean',
} -%}
{%- set values = ref('stg_values') -%}
with typed as (
    select
        source.file_number,
        source.file,
        source.row_number,
        source.excluded_reason,
        {%- for name, column in columns.items() %}
        {%- if column.type == 'id' %}
        {{ identifier('source."' ~ name ~ '"') }} as "{{ name }}",
        {%- else %}
        {{ name }}_values.value as "{{ name }}",
        {%- endif %}
        {%- if column.type == 'timestamp' %}
        {{ time_of_day('source."' ~ name ~ '"') }} as {{ name }}_time,
        {%- elif column.type == 'place' %}
        {{ name }}_values.value_key as {{ name }}_key,
        {%- endif %}
        {%- endfor %}
        {%- for name in flag_present %}
        source."{{ name }}" is not null as has_{{ name }},
        {%- endfor %}
        case
            when source.fault is not null then {{ fault('null', 'null', 'source.fault') }}
            {%- for name, column in columns.items() %}
            {%- set text = 'source."' ~ name ~ '"' %}
            {%- if column.type != 'id' %}
            when {{ name }}_values.fault is not null
                then {{ fault("'" ~ name ~ "'", text, name ~ '_values.fault') }}
            {%- elif column.get('needs_value') %}
            when {{ identifier(text) }} is null
                then {{ fault("'" ~ name ~ "'", text, "'is needed. Fill it in, or remove the row'") }}
            {%- endif %}
            {%- endfor %}
        end as fault
    from {{ ref('raw_' ~ input) }} as source
    {%- for name, column in columns.items() if column.type != 'id' %}
    left join (
        select
            file_number,
            text,
            cast(value as {{ types.get(column.type, 'varchar') }}) as value,
            {{ match_key('value') }} as value_key,
            fault
        from {{ values }}
        where input = '{{ input }}' and column_name = '{{ name }}'
    ) as {{ name }}_values
        on source.file_number = {{ name }}_values.file_number
        and {{ text_to_parse('source."' ~ name ~ '"', column) }} = {{ name }}_values.text
    {%- endfor %}
    where source.row_number is not null
)

select
    * exclude (fault)
    {%- if dated_by %}
    replace (coalesce(
        excluded_reason,
        if({{ dated_by }} > (select as_of from {{ ref('raw_settings') }}), 'after the as-of date', null)
    ) as excluded_reason)
    {%- endif %},
    fault.column_name as fault_column,
    fault.value as fault_value,
    fault.reason as fault_reason
from typed
{%- endmacro %}


{# An ID stays as written, leading zeros included. Few need trimming, which is slow. #}
{% macro identifier(text) -%}
    {%- set gaps = ['', 'NA', 'N/A', '#N/A', 'NULL', 'null', 'nan', 'NaN'] -%}
    case
        when strlen({{ text }}) > 4 and strlen({{ text }}) = length({{ text }})
            and not contains({{ text }}, ' ') then {{ text }}
        when not list_contains({{ gaps }}, trim({{ text }})) then trim({{ text }})
    end
{%- endmacro %}


{# A timestamp's time is cut off, so that few distinct texts remain. ISO's form needs no regex. #}
{% macro text_to_parse(text, column) -%}
    {%- if column.type == 'timestamp' -%}
        if(
            {{ text }} like '____-__-___%:%',
            left({{ text }}, 10),
            regexp_replace({{ text }}, ',?[ T]\d{1,2}:\d\d.*', '')
        )
    {%- else -%}
        {{ text }}
    {%- endif -%}
{%- endmacro %}


{% macro time_of_day(text) -%}
    coalesce(
        try_cast(if({{ text }} like '____-__-_____:__:__%' and {{ text }} not like '%M', substring({{ text }}, 12, 8), null) as time),
        cast(try_strptime(
            upper(regexp_extract({{ text }}, '(?i)\d{1,2}:\d\d(:\d\d)?( [ap]m)?')),
            ['%H:%M:%S', '%H:%M', '%I:%M:%S %p', '%I:%M %p']
        ) as time)
    )
{%- endmacro %}
