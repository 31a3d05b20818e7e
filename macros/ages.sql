{# The first and last ages of a group such as 17-24. The last of 70+ is null. #}
{% macro age_from(age_group) -%}
    try_cast(regexp_extract({{ age_group }}, '^\d+') as integer)
{%- endmacro %}


{% macro age_to(age_group) -%}
    try_cast(regexp_extract({{ age_group }}, '\d+$') as integer)
{%- endmacro %}


{% macro age_label(first, last) -%}
    ({{ first }} || coalesce('-' || {{ last }}, '+'))
{%- endmacro %}


{# Age groups with a row for each of their years, because a join on equality is the quicker. #}
{% macro each_age(age_groups) -%}
    select *, unnest(range(age_from, coalesce(age_to, 120) + 1)) as age from {{ age_groups }}
{%- endmacro %}


{# Whether an edge of an age group falls inside a band. An end at 99 or more counts as open. #}
{% macro splits_band(group, band) -%}
    (
        (
            {{ group }}.age_from > {{ band }}.age_from
            and {{ group }}.age_from <= coalesce({{ band }}.age_to, 200)
        )
        or (
            {{ group }}.age_to >= {{ band }}.age_from
            and {{ group }}.age_to < least({{ band }}.age_to, 99)
        )
    )
{%- endmacro %}
