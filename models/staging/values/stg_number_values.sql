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
        count(*) filter (with_point is not null and with_comma is null) over same_column
            as for_point,
        count(*) filter (with_comma is not null and with_point is null) over same_column
            as for_comma,
        max(with_point) filter (with_point = with_comma) over same_column as largest_plain
    from readings
    window same_column as (partition by input, file_number, column_name)
),

decided as (
    select
        *,
        case
            when decimal_mark is not null then decimal_mark
            -- Measurements can mix conventions, so each value's own form then decides its mark.
            when least(for_point, for_comma) > 0 and type != 'integer' then null
            when for_point != for_comma then if(for_point > for_comma, '.', ',')
            when with_point = with_comma then '.'
            when for_point > 0 then null
            -- What is left is like 1,000 or 1.000, with nothing to tell which mark is which.
            when type = 'age' then if(contains(digits, ','), ',', '.')
            -- Beside a weight or a titre of 850, 1.250 may well be in thousands.
            when type in ('number', 'reading')
                then if(contains(digits, '.') and coalesce(largest_plain, 0) < 100, '.', null)
            when contains(digits, ',') then '.'
            when largest_plain is not null then ','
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
