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

cleaned as (
    select
        texts.file_number,
        texts.text,
        texts.n_rows,
        specs.*,
        trim(regexp_replace(nfc_normalize(texts.text), '[\s\pZ]+', ' ', 'g')) as clean_text,
        regexp_replace(
            regexp_replace(lower(clean_text), '^(\d)[.,]0$', '\1'), '(\pL)[ _-]+', '\1 ', 'g'
        ) as spelling
    from texts
    inner join {{ ref('raw_columns') }} as specs
        on texts.input = specs.input and texts.column_name = specs.column_name
)

select
    cleaned.* exclude (spelling),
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
