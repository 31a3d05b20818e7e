{# Schemas keep their plain names: analysts query `results`, not `main_results`. #}
{% macro generate_schema_name(custom_schema_name, node) -%}
    {{ custom_schema_name or target.schema }}
{%- endmacro %}


{# The model published_positivity is the table published.positivity. #}
{% macro generate_alias_name(custom_alias_name, node) -%}
    {%- if node.fqn[:2] == ['episurvey', 'published'] and node.name.startswith('published_') -%}
        {{ custom_alias_name or node.name['published_' | length:] }}
    {%- else -%}
        {{ dbt.default__generate_alias_name(custom_alias_name, node) }}
    {%- endif -%}
{%- endmacro %}
