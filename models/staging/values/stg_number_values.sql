with texts as (
    select
        input,
        file_number,
        column_name,
        text,
        type,
        decimal_mark,
        -- Without spaces or apostrophes between thousands, or the plus of an age such as 90+.
        regexp_replace(
            if(type = 'age', rtrim(clean_text, '+ '), coalesce(spelled_value, clean_text)),
            '[ ''’](\d{3})',
            '\1',
            'g'
        ) as digits
    from {{ ref('stg_distinct_values') }}
    where type in ('integer', 'size', 'number', 'age') and not is_missing
),

readings as (
    select
        *,
        {%- for name, mark, separator in [('point', '.', ','), ('comma', ',', '.')] %}
        case
            when regexp_full_match(
                digits,
                '[+-]?(\d*|[1-9]\d{0,2}([{{ separator }}]\d{2,3})*[{{ separator }}]\d{3})'
                || '([{{ mark }}]\d*)?([eE][+-]?\d{1,3})?'
            )
                then try_cast(
                    replace(replace(digits, '{{ separator }}', ''), '{{ mark }}', '.') as double
                )
        end as {{ name }}_number,
        case
            when type != 'integer' or {{ name }}_number = floor({{ name }}_number)
                then {{ name }}_number
        end as with_{{ name }},
        {%- endfor %}
    from texts
),

votes as (
    select
        *,
        count(*) filter (with_point is not null and with_comma is null) over own as for_point,
        count(*) filter (with_comma is not null and with_point is null) over own as for_comma,
        bool_or(with_point = with_comma) over own as has_plain_number
    from readings
    window own as (partition by input, file_number, column_name)
),

decided as (
    select
        *,
        case
            when decimal_mark is not null then decimal_mark
            when for_point != for_comma then if(for_point > for_comma, '.', ',')
            when with_point is not distinct from with_comma then '.'
            -- What is left is like 1,000 or 1.000, with nothing to tell which mark is which.
            when type = 'age' then if(contains(digits, ','), ',', '.')
            when type = 'number' then if(contains(digits, '.'), '.', null)
            when contains(digits, ',') then '.'
            when has_plain_number then ','
        end as mark
    from votes
)

select
    input,
    file_number,
    column_name,
    text,
    mark is null and with_point != with_comma as is_ambiguous,
    case
        when mark = ',' then with_comma
        when mark = '.' then with_point
        else coalesce(with_point, with_comma)
    end as value
from decided
