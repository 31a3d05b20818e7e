with design as (
    select coalesce(max(design_effect) filter (analysis = 'main'), 1) as design_effect
    from {{ ref('swab_fits') }}
    having count(*) > 0
)

select
    cast(sizes.sample_size as bigint) as sample_size,
    cast(shares.prevalence as double) as prevalence,
    1.96 * sqrt(shares.prevalence * (1 - shares.prevalence) / sizes.sample_size) as margin,
    design.design_effect,
    margin * sqrt(design.design_effect) as margin_clustered
from design
cross join unnest([1000, 2000, 5000, 10000, 15000, 20000, 50000, 150000]) as sizes (sample_size)
cross join unnest([0.001, 0.005, 0.01, 0.02, 0.05, 0.1]) as shares (prevalence)
order by all
