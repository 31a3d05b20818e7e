with sources as (
    select
        *,
        'prevalence' as comparison,
        'swabs' as source,
        'People who would test positive, with or without symptoms.' as measures
    from {{ ref('positivity') }}
    where age_group = 'all' and analysis in (select analysis from {{ ref('headline') }})
    union all by name
    select
        *,
        'prevalence' as comparison,
        'app' as source,
        'People with a symptomatic infection who have not yet recovered.' as measures
    from {{ ref('app_prevalence') }}
    union all by name
    select
        *,
        'incidence' as comparison,
        'swabs' as source,
        'New infections a day, with or without symptoms, by the day of infection.' as measures
    from {{ ref('incidence') }}
    where age_group = 'all'
    union all by name
    select
        *,
        'incidence' as comparison,
        'app' as source,
        'New symptomatic infections a day, averaged over a trailing window.' as measures
    from {{ ref('app_incidence') }}
    union all by name
    select
        *,
        'ever_infected' as comparison,
        'swabs' as source,
        'People infected since the first swab, and so not before it.' as measures
    from {{ ref('incidence_estimates') }}
    where quantity = 'cumulative'
    union all by name
    select
        *,
        'ever_infected' as comparison,
        format('serology: {}, {}', collection, assay) as source,
        'People of the sampled ages with antibodies, from any infection until some weeks before.'
            as measures,
        {{ middle_day('start_date', 'end_date - start_date + 1') }} as date
    from {{ ref('seroprevalence_weighted') }}
    where method = 'mrp' and age_group = 'all' and sex = 'all'
)

select
    comparison,
    source,
    date,
    region,
    estimate,
    lower,
    upper,
    coalesce(provisional, false) as provisional,
    measures
from sources
where estimate is not null
order by all
