with texts as (
    select
        '' as input,
        '' as column_name,
        0 as file_number,
        '' as text,
        0 as n_rows
    where false
    {%- for input in input_models() %}
    {%- set source = ref('raw_' ~ input) %}
    {%- for name, column in input_columns(input).items() if column.type != 'id' %}
    union all
    select '{{ input }}', '{{ name }}', file_number, {{ text_to_parse('"' ~ name ~ '"', column) }}, count(*)
    from {{ source }}
    where "{{ name }}" is not null and excluded_reason is null and fault is null
    group by all
    {%- endfor %}
    {%- endfor %}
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
            regexp_replace(lower(clean_text), '^(\d)[.,]0$', '\1'), '(\pL)[ _-]+', '\1 ', 'g'
        ) as spelling
    from texts
    cross join alphabets
    inner join {{ ref('raw_columns') }} as specs
        on texts.input = specs.input and texts.column_name = specs.column_name
)

select
    cleaned.* exclude (spelling, tidy_text),
    own.value as spelled_value,
    -- A dash among choices could as well mean negative, so there it is a fault.
    own.value is null and (
        cleaned.clean_text = ''
        or (cleaned.clean_text in ('-', '–') and cleaned.type != 'choice')
        or coalesce(general.vocabulary = 'missing', false)
        or coalesce(general.vocabulary = 'total' and cleaned.type != 'choice', false)
    ) as is_missing
from cleaned
left join spellings as own
    on cleaned.vocabulary = own.vocabulary and cleaned.spelling = own.spelling
left join spellings as general
    on cleaned.spelling = general.spelling and general.vocabulary in ('missing', 'total')
