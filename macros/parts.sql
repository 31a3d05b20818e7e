{#
    Pairs of a source's name and its part of this kind, from `vars` in dbt_project.yml. A source
    with no files is left out, since its models may not have been built. dbt parses with them all.
#}
{% macro parts(kind, even_absent=false) %}
    {% set absent = [] %}
    {% if execute and not even_absent %}
        {% for row in run_query("select unnest(getvariable('absent_sources')::varchar[])") %}
            {% do absent.append(row[0]) %}
        {% endfor %}
    {% endif %}
    {% set found = [] %}
    {% for name, source_parts in [('population', var('shared'))] + var('sources').items() | list %}
        {% if kind in source_parts and name not in absent %}
            {% do found.append((name, source_parts[kind])) %}
        {% endif %}
    {% endfor %}
    {{ return(found) }}
{% endmacro %}


{# Each input's source, its name, and the model that gives each of its rows a status. #}
{% macro inputs(even_absent=false) %}
    {% set found = [] %}
    {% for source_name, rows in parts('rows', even_absent) %}
        {% for input, model in rows.items() %}
            {% do found.append((source_name, input, model)) %}
        {% endfor %}
    {% endfor %}
    {{ return(found) }}
{% endmacro %}


{% macro result_tables() %}
    {{ return(parts('results', even_absent=true) | map('last') | sum(start=[])) }}
{% endmacro %}


{# No rows, with the columns of the model's contract: a base for a union of any number of parts. #}
{% macro no_rows() -%}
    select
        {%- for name, column in model.get('columns', {}).items() %}
        cast(null as {{ column['data_type'] }}) as "{{ name }}",
        {%- else %}
        null as nothing
        {%- endfor %}
    where false
{%- endmacro %}
