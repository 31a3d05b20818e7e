{# Names match whatever their case, accents, punctuation or ampersands. #}
{% macro match_key(text) -%}
    regexp_replace(
        replace(lower(strip_accents({{ text }})), '&', 'and'), '[^\pL\pN]', '', 'g'
    )
{%- endmacro %}


{# Wilson's 95% limit: `side` is -1 for the lower and 1 for the upper. Null with no trials. #}
{% macro wilson(successes, trials, side) -%}
    {%- set z = 1.959963984540054 -%}
    case
        when {{ trials }} = 0 then null
        when {{ successes }} = {{ 0 if side < 0 else trials }} then {{ 0 if side < 0 else 1 }}
        else (
            {{ successes }} + {{ z * z / 2 }}e0 + {{ side * z }}e0 * sqrt(
                {{ successes }} * (1 - {{ successes }} / {{ trials }}) + {{ z * z / 4 }}e0
            )
        ) / ({{ trials }} + {{ z * z }}e0)
    end
{%- endmacro %}


{# An aggregate: the first few distinct values, for a message. #}
{% macro some_of(value) -%}
    array_to_string(list_sort(list(distinct {{ value }}))[:12], ', ')
    || if(count(distinct {{ value }}) > 12, ' and more', '')
{%- endmacro %}


{# The middle day of a span, or the earlier of two. #}
{% macro middle_day(first_day, n_days) -%}
    ({{ first_day }} + cast((coalesce({{ n_days }}, 1) - 1) // 2 as integer))
{%- endmacro %}


{#
    A table's rows under their own levels and under `all`, for each factor: group by the factors to
    get every margin. Unlike a cube, it gives no row twice where a factor is `all` already.
#}
{% macro with_margins(relation, factors) -%}
    {%- if factors -%}
        (
            select * replace (unnest(list_distinct([{{ factors[0] }}, 'all'])) as {{ factors[0] }})
            from {{ with_margins(relation, factors[1:]) }}
        )
    {%- else -%}
        {{ relation }}
    {%- endif -%}
{%- endmacro %}
