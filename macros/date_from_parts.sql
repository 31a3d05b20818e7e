{#
    A date from three texts, or null where they make none from 1900 to 2199. The month may be an
    English name, and a year of two digits lies from 1970 to 2069.
#}
{% macro date_from_parts(year, month, day) -%}
    try(make_date(
        case
            when regexp_full_match({{ year }}, '(19|20|21)\d\d') then cast({{ year }} as integer)
            when regexp_full_match({{ year }}, '\d\d')
                then 1970 + (cast({{ year }} as integer) + 30) % 100
        end,
        coalesce(
            try_cast({{ month }} as integer),
            month(try_strptime(regexp_replace({{ month }}, '^sept$', 'sep'), ['%b', '%B']))
        ),
        cast({{ day }} as integer)
    ))
{%- endmacro %}
