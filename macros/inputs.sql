{#
    Staging. A staging model lists its input's columns, and names those that are checked with their
    types. Their texts are parsed once, in stg_values, and each row looks its own up.
#}

{# An input's columns with their types, from the YAML of its source. #}
{% macro input_columns(source_name, input) %}
    {% set columns = {} %}
    {% if execute %}
        {% set table = graph.sources['source.episurvey.' ~ source_name ~ '.' ~ input] %}
        {% for name, column in table.columns.items() %}
            {% do columns.update({name: column.config.meta.type}) %}
        {% endfor %}
        {% if table.config.meta.get('declares') %}
            {{ return(with_declared(columns)) }}
        {% elif table.config.meta.get('predictors') %}
            {{ return(with_predictors(columns)) }}
        {% endif %}
    {% endif %}
    {{ return(columns) }}
{% endmacro %}


{# The first columns of a staging model: where a row of `source` lies, and why it is left out. #}
{% macro row_origin() -%}
    source.file_number, source.file, source.row_number, source.excluded_reason
{%- endmacro %}


{# Gives `source` a NAME_values for each column: its value, a key to match it on, and its fault. #}
{% macro join_parsed_values(input, columns) -%}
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
    {%- for name, type in columns.items() if type != 'needed_id' %}
    left join (
        select
            file_number,
            text,
            cast(value as {{ types.get(type, 'varchar') }}) as value,
            value_key,
            is_total,
            fault
        from {{ values }}
        where input = '{{ input }}' and column_name = '{{ name }}'
    ) as {{ name }}_values
        on source.file_number = {{ name }}_values.file_number
        and {{ text_to_parse('source."' ~ name ~ '"', type) }} = {{ name }}_values.text
    {%- endfor %}
{%- endmacro %}


{# For a table of counts: the columns in which a row says `all`, `total` or the like. #}
{% macro spelled_totals(columns) -%}
    list_distinct([
        {%- for name, type in columns.items() if type in ('place', 'word', 'age_group', 'level') %}
        if({{ name }}_values.is_total, '{{ name }}', null),
        {%- endfor %}
    ])
{%- endmacro %}


{# A setting of study.yml as text, by its path. Null where it is not given. #}
{% macro setting(path) -%}
    (select whole ->> '$.{{ path }}' from {{ source('study_yml', 'settings') }})
{%- endmacro %}


{# A row's number as an editor shows it. Those of wide tables and joined files carry more. #}
{% macro shown_row(row_number) -%}
    ({{ row_number }} % 10000000000)
{%- endmacro %}


{% macro first_fault(columns) -%}
    case
        when source.fault is not null
            then {{ fault('source.fault_column', 'source.fault_value', 'source.fault') }}
        {%- for name, type in columns.items() %}
        {%- set text = 'source."' ~ name ~ '"' %}
        {%- if type == 'needed_id' %}
        when {{ identifier(text) }} is null
            then {{ fault("'" ~ name ~ "'", text, "'is needed. Fill it in, or remove the row'") }}
        {%- else %}
        when {{ name }}_values.fault is not null
            then {{ fault("'" ~ name ~ "'", text, name ~ '_values.fault') }}
        {%- endif %}
        {%- endfor %}
    end
{%- endmacro %}


{#
    The last select of a staging model. A row whose `dated_by` is after the as-of date is excluded
    here, so that no later model can learn from it.
#}
{% macro with_fault(typed, dated_by=none) -%}
select
    * exclude (fault)
    {%- if dated_by %}
    replace (coalesce(excluded_reason, if(
        {{ dated_by }} > (select as_of from {{ source('study_yml', 'settings') }}),
        'after the as-of date',
        null
    )) as excluded_reason)
    {%- endif %},
    fault.column_name as fault_column,
    fault.value as fault_value,
    fault.reason as fault_reason
from {{ typed }}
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
{% macro text_to_parse(text, type) -%}
    {%- if type == 'timestamp' -%}
        if(
            {{ text }} like '____-__-___%:%',
            left({{ text }}, 10),
            regexp_replace({{ text }}, ',?[ T]\d{1,2}:\d\d.*|^( *\d{5})[.,]\d+ *$', '\1')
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
        ) as time),
        -- A spreadsheet's serial number has the time as its fraction.
        time '00:00' + to_seconds(floor(0.01 +
            86400 * try_cast('0.' || nullif(regexp_extract({{ text }}, '^ *\d{5}[.,](\d+) *$', 1), '') as double)
        ))
    )
{%- endmacro %}
