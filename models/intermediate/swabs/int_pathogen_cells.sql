with pathogens as (
    select * from {{ ref('int_pathogens') }}
),

results as (
    select
        'positive' as dataset,
        *
    from {{ ref('int_visits') }}
    union all by name
    {{ other_pathogens(ref('int_used_visits')) }}
),

from_visits as (
    select
        dataset,
        visit_date as date,
        greatest(visit_date, result_date) as known_on,
        stratum,
        region,
        modelled_district as district,
        age_group,
        sex,
        levels,
        count(*) as n_tested,
        count(*) filter (is_positive) as n_positive
    from results
    group by all
),

from_counts as (
    select
        coalesce(pathogens.dataset, 'positive') as dataset,
        counts.date,
        counts.known_on,
        coalesce(boosted.stratum, counts.region, 'all') as stratum,
        coalesce(counts.region, 'all') as region,
        areas.district,
        if(design.uses_age, counts.age_group, 'all') as age_group,
        if(design.uses_sex, counts.sex, 'all') as sex,
        counts.levels,
        cast(sum(counts.n_tested) as bigint) as n_tested,
        cast(sum(counts.n_positive) as bigint) as n_positive
    from {{ ref('int_swab_count_rows') }} as counts
    cross join {{ ref('int_swab_design') }} as design
    left join {{ ref('int_boosted_districts') }} as boosted
        on counts.district = boosted.district and counts.region = boosted.region
    left join {{ ref('int_areas') }} as areas on counts.district = areas.district
    left join pathogens on counts.pathogen_key = pathogens.pathogen_key
    where counts.status = 'used' and counts.n_tested > 0
    group by all
)

select * from from_visits
union all by name
select * from from_counts
