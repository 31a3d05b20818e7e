{{ config(materialized='view') }}

-- A collection that cannot be weighted is taken as a whole.
with cells as (
    select
        cells.collection,
        cells.assay,
        cells.date,
        {%- for name, factor in {'region': 'region', 'age_group': 'age', 'sex': 'sex'}.items() %}
        if(designs.obstacle is null and designs.uses_{{ factor }}, cells.{{ name }}, 'all')
            as {{ name }},
        {%- endfor %}
        cells.levels,
        if(cells.is_clustered, cells.cluster, null) as cluster,
        designs.obstacle is null as is_weighted,
        cells.n_tested,
        cells.n_positive
    from {{ ref('int_serology_cells') }} as cells
    inner join {{ ref('int_serology_designs') }} as designs on cells.collection = designs.collection
)

select * from cells
where
    not is_weighted
    or exists (
        select 1 from {{ ref('int_serology_population') }} as people
        where
            people.collection = cells.collection and people.region = cells.region
            and people.age_group = cells.age_group and people.sex = cells.sex
    )
