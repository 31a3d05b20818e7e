{#
    Text as a number under one convention for its marks, or null where it breaks that convention.
    Groups of two digits between separators are the Indian form, as in 12,34,567.
#}
{% macro read_number(text, decimal_mark, separator, must_be_whole) -%}
    {%- set number -%}
        try_cast(replace(replace({{ text }}, '{{ separator }}', ''), '{{ decimal_mark }}', '.') as double)
    {%- endset -%}
    case
        when
            regexp_full_match(
                {{ text }},
                '[+-]?(\d*|[1-9]\d{0,2}([{{ separator }}]\d{2,3})*[{{ separator }}]\d{3})'
                || '([{{ decimal_mark }}]\d*)?([eE][+-]?\d{1,3})?'
            )
            and (not ({{ must_be_whole }}) or {{ number }} = floor({{ number }}))
            then {{ number }}
    end
{%- endmacro %}
