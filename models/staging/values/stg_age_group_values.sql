{%- set filler = 'aged?|ages|years?|yrs?|old|from|anos?|ans?|jahren?|jahre?|anni'
    ~ '|de|da|del|von|entre|tra' -%}
{%- set until = '-|–|—|to|a|al|bis|ate|y|e|et|and' -%}
{%- set over = 'over|older|above|more|up|mas|mais|plus|mehr|alter|piu|oltre' -%}
{%- set under = '<|under|lt|lessthan|below|menos|menores|menor|moins|unter|menodi' -%}

with texts as (
    select
        input,
        file_number,
        column_name,
        text,
        -- Words are set apart, the needless ones dropped, and the rest closed up.
        replace(regexp_replace(
            regexp_replace(
                regexp_replace(
                    regexp_replace(lower(strip_accents(clean_text)), '(\d)_(\d)', '\1-\2'),
                    '\.0\b|_',
                    ' ',
                    'g'
                ),
                '([a-z]+)',
                ' \1 ',
                'g'
            ),
            '^ *y | y *$| ({{ filler }}) ',
            '',
            'g'
        ), ' ', '') as band,
        try_cast(regexp_extract(band, '\d+') as integer) as first_number,
        try_cast(regexp_extract(band, '\d+\D+(\d+)', 1) as integer) as second_number
    from {{ ref('stg_distinct_values') }}
    where type = 'age_group' and not is_missing
),

bounds as (
    select
        *,
        case
            when regexp_full_match(band, '\d+') then [first_number, first_number]
            when regexp_full_match(band, '\d+({{ until }})\d+') then [first_number, second_number]
            when regexp_full_match(band, '\d+({{ until }})({{ under }})\d+')
                then [first_number, second_number - 1]
            when regexp_full_match(band, '[\[(]\d+[,;](\d+|inf)[\])]')
                then [
                    first_number + cast(band[1] = '(' as integer),
                    second_number - cast(band[-1] = ')' as integer)
                ]
            when
                regexp_full_match(band, '(>=|≥|ge|ab)\d+')
                or regexp_full_match(band, '\d+(-|and|or|&|y|o|ou|e|et|und|oder)?(\+|{{ over }})')
                then [first_number, null]
            when regexp_full_match(band, '(>|gt)\d+') then [first_number + 1, null]
            when regexp_full_match(band, '({{ under }})\d+') then [0, first_number - 1]
            when regexp_full_match(band, '(<=|≤|le|upto|finoa|hasta)\d+|\d+(and|or)(under|younger)')
                then [0, first_number]
        end as ages
    from texts
)

select
    input,
    file_number,
    column_name,
    text,
    {{ age_label('ages[1]', 'if(ages[2] > 120, null, ages[2])') }} as value
from bounds
where ages[1] <= least(ages[2], 120)
