with users as (
    select * from {{ ref('int_app_user_rows') }}
    where user_id is not null
    qualify row_number() over (partition by user_id order by status = 'used' desc) = 1
),

bounds as (
    select distinct age_from from {{ ref('int_app_population') }}
),

by_sex as (
    select bool_or(sex != 'all') as is_known from {{ ref('int_app_population') }}
)

select
    users.user_id,
    cast(row_number() over (order by users.user_id) as integer) as user_number,
    users.status = 'used' as is_used,
    cast(users.year_of_birth as smallint) as year_of_birth,
    coalesce(users.sex = 'male', false) as is_male,
    users.region,
    users.area,
    users.area_name,
    coalesce(bounds.age_from, 0) as age_from,
    if(by_sex.is_known, coalesce(users.sex, 'unknown'), 'all') as sex
from users
cross join by_sex
asof left join bounds on users.age >= bounds.age_from
