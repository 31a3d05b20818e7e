with texts as (
    select
        input,
        file_number,
        column_name,
        text,
        regexp_replace(lower(clean_text), 'aged?|years?|yrs?|old$|y$|[ _]|\.0\b', '', 'g') as band,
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
            when regexp_full_match(band, '\d+(-|–|—|to)\d+') then [first_number, second_number]
            when regexp_full_match(band, '[\[(]\d+[,;](\d+|inf)[\])]')
                then [
                    first_number + cast(band[1] = '(' as integer),
                    second_number - cast(band[-1] = ')' as integer)
                ]
            when regexp_full_match(band, '(>=|≥)\d+|\d+(\+|plus|(and|or|&)(over|older|above))')
                then [first_number, null]
            when regexp_full_match(band, '>\d+') then [first_number + 1, null]
            when regexp_full_match(band, '(<|under)\d+') then [0, first_number - 1]
            when regexp_full_match(band, '(<=|≤)\d+') then [0, first_number]
        end as ages
    from texts
)

select
    input,
    file_number,
    column_name,
    text,
    {{ age_label('ages[1]', 'ages[2]') }} as value
from bounds
where ages[1] <= least(ages[2], 120)
