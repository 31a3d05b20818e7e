{{ config(materialized='view') }}

select
    collection,
    assay,
    sample_date as date,
    coalesce(age, {{ age_from('age_group') }}) as age_from,
    coalesce(age, {{ age_to('age_group') }}) as age_to,
    1 as n_tested,
    cast(is_positive as integer) as n_positive,
    reading,
    case
        when bound[1] in ('<', '≤') then -1
        when bound[1] in ('>', '≥') then 1
        else 0
    end as side
from {{ ref('int_serology_sample_rows') }}
where status = 'used'
union all by name
select
    collection,
    assay,
    date,
    {{ age_from('age_group') }} as age_from,
    {{ age_to('age_group') }} as age_to,
    n_tested,
    n_positive
from {{ ref('int_serology_cells') }}
where is_counted
