{%- set checked = {
    'user_id': 'needed_id', 'test_date': 'timestamp', 'result': 'choice', 'invited': 'boolean',
    'mechanism': 'choice',
} -%}

with typed as (
    select
        {{ row_origin() }},
        {{ identifier('source.user_id') }} as user_id,
        test_date_values.value as test_date,
        {{ time_of_day('source.test_date') }} as test_date_time,
        case result_values.value
            when 'pending' then 'waiting'
            when 'void' then 'failed'
            when 'equivocal' then 'failed'
            else result_values.value
        end as result,
        invited_values.value as invited,
        mechanism_values.value as mechanism,
        source.invited is not null as has_invited,
        {{ first_fault(checked) }} as fault
    from {{ source('app', 'app_tests') }} as source
    {{ join_parsed_values('app_tests', checked) }}
    where source.row_number is not null
)

{{ with_fault('typed', dated_by='test_date') }}
