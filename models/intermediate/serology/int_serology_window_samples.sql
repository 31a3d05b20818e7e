select
    windows.fit,
    windows.collection,
    windows.assay,
    {{ middle_day('windows.start_date', 'windows.end_date - windows.start_date + 1') }} as date,
    if(designs.uses_region, cells.region, 'all') as region,
    if(designs.uses_age, cells.age_group, 'all') as age_group,
    if(designs.uses_sex, cells.sex, 'all') as sex,
    cells.district,
    cells.levels,
    if(cells.is_clustered, cells.cluster, null) as cluster,
    cast(sum(cells.n_tested) as bigint) as n_tested,
    cast(sum(cells.n_positive) as bigint) as n_positive
from {{ ref('int_serology_windows') }} as windows
inner join {{ ref('int_serology_cells') }} as cells on {{ in_window('cells', 'windows') }}
inner join {{ ref('int_serology_designs') }} as designs
    on windows.collection = designs.collection
semi join {{ ref('int_serology_population') }} as population
    on
        windows.collection = population.collection
        and if(designs.uses_region, cells.region, 'all') = population.region
        and if(designs.uses_age, cells.age_group, 'all') = population.age_group
        and if(designs.uses_sex, cells.sex, 'all') = population.sex
group by all
