with tests as (
    select
        * replace (
            coalesce(
                excluded_reason,
                case
                    when fault_reason is not null then null
                    when mechanism in ('blood', 'other') then 'not a swab'
                    when coalesce(result, 'waiting') in ('failed', 'waiting')
                        then 'failed or waiting'
                    when test_date is null then 'no date'
                end
            ) as excluded_reason
        )
    from {{ ref('stg_app_tests') }}
),

repeats as (
    {{ find_repeats(
        'tests',
        id="user_id || ' on ' || test_date",
        essentials='result',
        preferred="(result = 'positive', invited is true)"
    ) }}
),

judged as (
    select
        tests.*,
        users.user_number,
        coalesce(
            {{ staged_verdict('tests') }},
            {{ app_user_verdict('users', 'tests.user_id') }},
            {{ repeat_verdict('repeats', "'user_id'") }}
        ) as verdict
    from tests
    left join repeats
        on tests.file_number = repeats.file_number and tests.row_number = repeats.row_number
    left join {{ ref('int_app_users') }} as users on tests.user_id = users.user_id
)

{{ with_status('judged') }}
