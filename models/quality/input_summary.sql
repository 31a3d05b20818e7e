-- Rows read are counted in the raw tables, so that a row lost on the way shows in the sum.
with rows_read as (
    {%- for source_name, input, _ in inputs(even_absent=true) %}
    select
        '{{ input }}' as input,
        count(row_number) as n_read
    from {{ source(source_name, input) }}
    {% if not loop.last %}union all{% endif %}
    {%- endfor %}
),

statuses as (
    select
        input,
        count(*) filter (status = 'used') as n_used,
        count(*) filter (status = 'excluded') as n_excluded,
        count(*) filter (status = 'rejected') as n_rejected
    from {{ ref('int_row_statuses') }}
    group by all
)

select
    rows_read.input,
    rows_read.n_read,
    coalesce(statuses.n_used, 0) as n_used,
    coalesce(statuses.n_excluded, 0) as n_excluded,
    coalesce(statuses.n_rejected, 0) as n_rejected
from rows_read
left join statuses on rows_read.input = statuses.input
order by rows_read.input
