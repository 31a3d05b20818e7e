with texts as (
    select
        input,
        file_number,
        column_name,
        text,
        type,
        decimal_mark,
        -- Without spaces or apostrophes between thousands, or the signs of 90+ and <0.15.
        regexp_replace(
            case type
                when 'age' then rtrim(clean_text, '+ ')
                when 'reading' then ltrim(clean_text, '<>=≤≥ ')
                else coalesce(spelled_value, clean_text)
            end,
            '[ ''’](\d{3})',
            '\1',
            'g'
        ) as digits
    from {{ ref('stg_distinct_values') }}
    where type in ('integer', 'size', 'number', 'reading', 'age') and not is_missing
),

readings as (
    select
        *,
        {{ read_number('digits', '.', ',', "type = 'integer'") }} as with_point,
        {{ read_number('digits', ',', '.', "type = 'integer'") }} as with_comma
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
            when with_point = with_comma then '.'
            when for_point > 0 then null
            -- What is left is like 1,000 or 1.000, with nothing to tell which mark is which.
            when type = 'age' then if(contains(digits, ','), ',', '.')
            when type in ('number', 'reading') then if(contains(digits, '.'), '.', null)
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
