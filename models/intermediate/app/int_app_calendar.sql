with span as (
    select
        min(date) as first_date,
        max(date) as last_date
    from {{ ref('int_app_daily') }}
    where n_active > 0
)

select
    span.first_date + cast(unnest(range(span.last_date - span.first_date + 1)) as integer) as date,
    settings.app_window_days as window_days
from span
cross join {{ ref('stg_settings') }} as settings
