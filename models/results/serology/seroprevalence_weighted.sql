with weighted as (
    select * from {{ ref('serology_weighted') }}
),

methods as (
    select
        'weighted' as method,
        *
    from weighted
    where n_tested > 0
    union all by name
    select
        'mrp' as method,
        weighted.* exclude (estimate, lower, upper, standard_error),
        fitted.estimate,
        fitted.lower,
        fitted.upper
    from {{ ref('serology_estimates') }} as fitted
    inner join weighted
        on
            fitted.fit = weighted.fit
            and fitted.region = weighted.region
            and fitted.age_group = weighted.age_group
            and fitted.sex = weighted.sex
    where fitted.quantity = 'seroprevalence'
    union all by name
    select * from {{ ref('serology_design_estimates') }}
)

select
    windows.collection,
    windows.assay,
    windows.start_date,
    windows.end_date,
    methods.method,
    methods.region,
    methods.age_group,
    methods.sex,
    methods.estimate,
    methods.lower,
    methods.upper,
    methods.standard_error,
    cast(methods.n_tested as bigint) as n_tested,
    cast(methods.n_positive as bigint) as n_positive,
    cast(methods.n_empty_cells as integer) as n_empty_cells,
    methods.population_covered,
    methods.fit,
    methods.design_effect,
    methods.degrees_of_freedom
from methods
inner join {{ ref('int_serology_windows') }} as windows on methods.fit = windows.fit
order by all
