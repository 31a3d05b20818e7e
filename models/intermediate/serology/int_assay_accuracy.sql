with sources as (
    {%- for measure in ['sensitivity', 'specificity'] %}
    select
        lower(assay) as assay,
        '{{ measure }}' as measure,
        true as is_stated,
        unnest({{ measure }})
    from {{ ref('stg_assays') }}
    where {{ measure }} is not null
    union all by name
    {%- endfor %}
    select
        assay,
        measure,
        false as is_stated,
        n_right / n as estimate,
        n_right,
        n - n_right as n_wrong
    from {{ ref('int_assay_panel_totals') }}
    where since_onset = 'all'
)

select *
from sources
qualify row_number() over (partition by assay, measure order by is_stated desc) = 1
