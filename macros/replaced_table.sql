{#
    A table made by one `create or replace`, which DuckDB does atomically. dbt's own `table` takes
    several statements to the same end, and for most of these models they last longer than the query.
#}
{% materialization replaced_table, adapter='duckdb' %}
    {% set target_relation = this.incorporate(type='table') %}
    {% set existing = load_cached_relation(this) %}
    {% if existing is not none and not existing.is_table %}
        {% do adapter.drop_relation(existing) %}
    {% endif %}
    {% call statement('main') %}
        create or replace table {{ target_relation }} as (
            {{ sql }}
        )
    {% endcall %}
    {% do adapter.commit() %}
    {{ return({'relations': [target_relation]}) }}
{% endmaterialization %}
