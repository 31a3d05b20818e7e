with texts as (
    select * from {{ ref('stg_texts') }}
),

spellings as (
    select * from {{ ref('value_spellings') }}
),

-- East Asian keyboards type full-width forms of the same characters.
alphabets as (
    select
        string_agg(chr(cast(codes.code + 65248 as integer)), '' order by codes.code) as full_width,
        string_agg(chr(cast(codes.code as integer)), '' order by codes.code) as plain
    from range(33, 127) as codes (code)
),

cleaned as (
    select
        texts.file_number,
        texts.text,
        texts.n_rows,
        specs.*,
        trim(regexp_replace(
            translate(nfc_normalize(texts.text), alphabets.full_width, alphabets.plain),
            '[\s\pZ]+',
            ' ',
            'g'
        )) as tidy_text,
        -- A full stop after a word is no part of it, except in the name of a place.
        if(specs.type = 'place', tidy_text, regexp_replace(tidy_text, '(\pL)\.$', '\1'))
            as clean_text,
        regexp_replace(
            regexp_replace(lower(strip_accents(clean_text)), '^(\d)[.,]0$', '\1'),
            '(\pL)[ _-]+',
            '\1 ',
            'g'
        ) as spelling,
        -- pandas writes a code as 1.0 where its column has a gap.
        lower(regexp_replace(tidy_text, '^(-?\d+)[.,]0$', '\1')) as level_key,
        specs.levels[list_position([lower(known) for known in specs.levels], level_key)]
            as listed_level
    from texts
    cross join alphabets
    inner join {{ ref('stg_columns') }} as specs
        on texts.input = specs.input and texts.column_name = specs.column_name
)

select
    cleaned.* exclude (spelling, tidy_text, level_key, listed_level),
    nullif(particular.value, 'all') as spelled_value,
    cleaned.listed_level is null and cleaned.type != 'choice'
    and coalesce(particular.value = 'all', general.vocabulary = 'total', false) as is_total,
    case
        when cleaned.listed_level is not null then cleaned.listed_level
        when general.vocabulary = 'total' then 'all'
        when len(cleaned.levels) > 0 and cleaned.column_name != 'level' then null
        when cleaned.vocabulary = 'yes_no' and particular.value is not null
            then if(particular.value = 'true', 'yes', 'no')
        else coalesce(particular.value, cleaned.level_key)
    end as level,
    -- A dash among choices could as well be an answer, so there it is no gap.
    spelled_value is null and cleaned.listed_level is null and (
        cleaned.clean_text = ''
        or (cleaned.clean_text in ('-', '–') and cleaned.type != 'choice')
        or coalesce(general.vocabulary = 'missing', false)
        or (is_total and cleaned.type != 'level')
    ) as is_missing
from cleaned
left join spellings as particular
    on cleaned.vocabulary = particular.vocabulary and cleaned.spelling = particular.spelling
left join spellings as general
    on cleaned.spelling = general.spelling and general.vocabulary in ('missing', 'total')
