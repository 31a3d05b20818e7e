{# Models that keep the rows of unchanged files. They have a `load_id`, as raw.files does. #}

{% macro is_new_file(rows) -%}
    {%- set files = source('study_yml', 'files') -%}
    {%- if is_incremental() -%}
        {{ rows }}.load_id in (select load_id from {{ files }} except select load_id from {{ this }})
    {%- else -%}
        true
    {%- endif -%}
{%- endmacro %}


{# Their pre-hook. #}
{% macro forget_changed_files() -%}
    {%- if is_incremental() -%}
        delete from {{ this }}
        where load_id not in (select load_id from {{ source('study_yml', 'files') }})
    {%- endif -%}
{%- endmacro %}


{#
    Rows that were typed without parsing their values in the same run may be wrong. They get a
    load_id that no file has, so that the next run replaces them.
#}
{% macro lasting_load_id(rows) -%}
    {%- set is_whole = execute and ancestors_are_selected(model) -%}
    {{ rows ~ '.load_id' if is_whole else 'cast(0 as bigint)' }}
{%- endmacro %}


{% macro ancestors_are_selected(node) %}
    {% for id in node.depends_on.nodes if id in graph.nodes %}
        {% if id not in selected_resources or not ancestors_are_selected(graph.nodes[id]) %}
            {{ return(false) }}
        {% endif %}
    {% endfor %}
    {{ return(true) }}
{% endmacro %}
