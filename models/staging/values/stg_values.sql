with choices as (
    select
        vocabulary,
        string_agg(distinct value, ', ' order by value) as listed
    from {{ ref('value_spellings') }}
    group by all
),

parsed as (
    select
        texts.*,
        choices.listed,
        coalesce(dates.is_ambiguous, numbers.is_ambiguous, false) as is_ambiguous,
        case
            when texts.is_missing then null
            when texts.type in ('date', 'timestamp') then cast(dates.value as varchar)
            when texts.type = 'age_group' then age_groups.value
            when texts.type in ('choice', 'boolean') then texts.spelled_value
            when texts.type = 'level' then texts.level
            when texts.type = 'word' then coalesce(texts.spelled_value, lower(texts.clean_text))
            when texts.type = 'place' then coalesce(texts.spelled_value, texts.clean_text)
            when numbers.value not between texts.minimum and texts.maximum then null
            when texts.type = 'reading'
                then regexp_extract(texts.clean_text, '^[<>=≤≥]*') || numbers.value
            when texts.type in ('age', 'integer')
                then cast(try_cast(floor(numbers.value) as bigint) as varchar)
            when texts.type = 'size' then cast(numbers.value * coalesce(texts.scale, 1) as varchar)
            else cast(numbers.value as varchar)
        end as value
    from {{ ref('stg_distinct_values') }} as texts
    left join choices on texts.vocabulary = choices.vocabulary
    {%- for kind in ['date', 'number', 'age_group'] %}
    left join {{ ref('stg_' ~ kind ~ '_values') }} as {{ kind }}s
        on
            texts.input = {{ kind }}s.input
            and texts.file_number = {{ kind }}s.file_number
            and texts.column_name = {{ kind }}s.column_name
            and texts.text = {{ kind }}s.text
    {%- endfor %}
)

select
    input,
    file_number,
    column_name,
    header,
    text,
    type,
    n_rows,
    is_ambiguous,
    is_total,
    value,
    {{ match_key('value') }} as value_key,
    case
        when value is not null or (is_missing and not needs_value) then null
        when is_missing then 'is no value, and one is needed. Fill it in, or remove the row'
        when type in ('date', 'timestamp') and regexp_full_match(clean_text, '[0-5]?\d')
            then format(
                'is not a date. For a year and an ISO week in two columns, set columns: '
                || '{{ "{{" }}{}: [year, {}]{{ "}}" }} under inputs.{} in study.yml',
                column_name,
                header,
                input
            )
        when type in ('date', 'timestamp')
            then
                'is not a date like the others in this file. Correct it, as in 2020-04-26, or set '
                || 'date_format in study.yml'
        when type = 'age_group'
            then
                'is not an age group. Write it as 17-24 or 70+, or map it under `values` in '
                || 'study.yml'
        when type = 'age' and input = 'visits' and regexp_matches(clean_text, '^\d+([-/.]\w+){2}')
            then 'is a date. Under `columns` in study.yml, map it to date_of_birth in place of age'
        when type = 'age' and regexp_matches(clean_text, '\d ?(-|–|_|to) ?\d')
            then 'is a band. Under `columns` in study.yml, map it to age_group in place of age'
        when type in ('choice', 'boolean', 'level')
            then format(
                'is not one of {}. Correct it, or map it under `values` in study.yml',
                coalesce(array_to_string(levels, ', '), listed)
            )
        else format(
            'is not a {}number from {:,} to {:,}. Correct it, or map it under `values` in '
            || 'study.yml',
            if(type = 'integer', 'whole ', ''),
            cast(minimum as bigint),
            cast(maximum as bigint)
        )
    end as fault
from parsed
