with months as (
    select map(list(spelling), list(value)) as in_english
    from {{ ref('value_spellings') }}
    where vocabulary = 'month'
),

texts as (
    select
        input,
        file_number,
        column_name,
        text,
        date_order,
        -- Without the weekday, the time of day and ordinal endings.
        regexp_replace(
            regexp_replace(
                lower(strip_accents(clean_text)),
                '^(mon|tue|wed|thu|fri|sat|sun)[a-z]*,? |^[a-z-]{5,},| del?\b|,?[ '
                || 't]\d{1,2}:\d\d.*$',
                '',
                'g'
            ),
            '(\d)((st|nd|rd|th|er)\b|[º°])',
            '\1'
        ) as day_text
    from {{ ref('stg_distinct_values') }}
    where type in ('date', 'timestamp') and not is_missing
),

split as (
    select
        texts.*,
        case
            when date_order = 'week' then null
            when regexp_full_match(day_text, '\d{8}') and coalesce(date_order, 'ymd') = 'ymd'
                then [day_text[1:4], day_text[5:6], day_text[7:8]]
            when regexp_full_match(day_text, '\d{6}|\d{8}') and date_order is not null
                then [day_text[1:2], day_text[3:4], day_text[5:]]
            when regexp_full_match(day_text, '[\da-z ,./-]+')
                then [
                    coalesce(months.in_english[token], token)
                    for token in regexp_extract_all(day_text, '\d+|[a-z]+')
                ]
        end as parts,
        -- A spreadsheet's serial number, from 1954 to 2119.
        case
            when regexp_full_match(day_text, '[2-7]\d{4}([.,]\d+)?')
                then date '1899-12-30' + cast(day_text[1:5] as integer)
        end as serial_date,
        regexp_extract(
            if(date_order = 'week', regexp_replace(day_text, '^(\d{4})\D*', '\1w'), day_text),
            '^((?:19|20|21)\d\d)[ /_-]*(?:k?w|s) ?(\d\d?)(?:-([1-7]))?$',
            ['year', 'week', 'day']
        ) as week,
        -- Week 1 holds 4 January. A week stands for its Monday, or as an end, its Sunday.
        cast(date_trunc('week', try_cast(week['year'] || '-01-04' as date)) as date)
        + 7 * try_cast(week['week'] as integer) - 8
        + coalesce(try_cast(week['day'] as integer), if(column_name = 'end_date', 7, 1))
            as week_date
    from texts
    cross join months
),

readings as (
    select
        *,
        {{ date_from_parts('parts[3]', 'parts[2]', 'parts[1]') }} as day_first,
        {{ date_from_parts('parts[3]', 'parts[1]', 'parts[2]') }} as month_first,
        coalesce(
            if(isoyear(week_date) = try_cast(week['year'] as integer), week_date, null),
            serial_date,
            case
                when length(parts[1]) = 4 or date_order = 'ymd'
                    then {{ date_from_parts('parts[1]', 'parts[2]', 'parts[3]') }}
            end,
            -- The name of a month settles the order.
            case
                when regexp_matches(day_text, '[a-z]') then coalesce(day_first, month_first)
            end
        ) as plain_date
    from split
    where len(parts) = 3 or coalesce(serial_date, week_date) is not null
),

votes as (
    select
        input,
        file_number,
        column_name,
        count(*) filter (day_first is not null and month_first is null) as for_day_first,
        count(*) filter (month_first is not null and day_first is null) as for_month_first,
        bool_or(day_first != month_first) as order_matters,
        -- As in 20-04-26, 20-04-27: years do not outnumber days, so the year may come first.
        count(distinct parts[3]) filter (length(parts[3]) <= 2)
        > greatest(count(distinct parts[1]), 2) as year_may_lead
    from readings
    where plain_date is null
    group by all
),

decided as (
    select
        readings.*,
        readings.date_order is null and coalesce(
            votes.year_may_lead
            or (votes.order_matters and votes.for_day_first + votes.for_month_first = 0)
            or (votes.for_day_first > 0 and votes.for_day_first = votes.for_month_first)
            or least(votes.for_day_first, votes.for_month_first) > 1,
            false
        ) as is_ambiguous,
        coalesce(
            readings.date_order, if(votes.for_month_first > votes.for_day_first, 'mdy', 'dmy')
        ) as chosen_order
    from readings
    left join votes
        on
            readings.input = votes.input
            and readings.file_number = votes.file_number
            and readings.column_name = votes.column_name
)

select
    input,
    file_number,
    column_name,
    text,
    is_ambiguous and plain_date is null as is_ambiguous,
    coalesce(
        plain_date,
        case chosen_order when 'dmy' then day_first when 'mdy' then month_first end
    ) as value
from decided
