select
    windows.fit,
    windows.assay,
    cells.survey_stratum as stratum,
    cells.cluster,
    cells.region,
    cells.age_group,
    cells.sex,
    {{ design_sums(
        'cast(coalesce(cells.survey_weight, 1) as decimal(24, 12))',
        'cells.n_positive', 'cells.n_tested'
    ) }}
from {{ ref('int_serology_windows') }} as windows
inner join {{ ref('int_serology_cells') }} as cells on {{ in_window('cells', 'windows') }}
where cells.cluster is not null
group by all
