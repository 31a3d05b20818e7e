{%- set checked = with_declared({
    'date': 'date', 'n_tested': 'integer', 'n_positive': 'integer', 'region': 'place',
    'local_authority': 'place', 'age_group': 'age_group', 'sex': 'word', 'span_days': 'integer',
    'last_date': 'date', 'result_date': 'date', 'pathogen': 'place',
}) -%}

with dating as (
    select
        {{ setting('inputs.swab_counts.date_format') }} like '%\%V%' escape '\' as by_week,
        {{ setting('inputs.swab_counts.dated_by') }} = 'end' as by_end
),

typed as (
    select
        {{ row_origin() }},
        -- A week's number stands for its seven days.
        dating.by_week or {{ is_week('source.date') }} as is_week,
        last_date_values.value as last_date,
        coalesce(
            span_days_values.value, last_date_values.value - date_values.value + 1,
            if(is_week, 7, null)
        ) as span_days,
        dating.by_end and is_week is not true as is_end,
        date_values.value - if(is_end, cast(coalesce(span_days_values.value, 1) as integer) - 1, 0)
            as date,
        result_date_values.value as result_date,
        pathogen_values.value as pathogen,
        pathogen_values.value_key as pathogen_key,
        n_tested_values.value as n_tested,
        n_positive_values.value as n_positive,
        region_values.value as region,
        region_values.value_key as region_key,
        local_authority_values.value as local_authority,
        local_authority_values.value_key as local_authority_key,
        age_group_values.value as age_group,
        sex_values.value as sex,
        {{ declared_levels(checked) }} as levels,
        source.ignored,
        {{ spelled_totals(checked) }} as totals,
        {{ first_fault(checked) }} as fault
    from {{ source('swabs', 'swab_counts') }} as source
    cross join dating
    {{ join_parsed_values('swab_counts', checked) }}
    where source.row_number is not null
)

{{ with_fault('typed', dated_by=known_on('date')) }}
