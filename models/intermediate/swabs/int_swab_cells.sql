with from_visits as (
    select
        visit_date as date,
        stratum,
        region,
        age_group,
        sex,
        count(*) as n_tested,
        count(*) filter (is_positive) as n_positive
    from {{ ref('int_visits') }}
    group by all
),

from_counts as (
    select
        counts.date,
        coalesce(boosted.stratum, counts.region, 'all') as stratum,
        coalesce(counts.region, 'all') as region,
        if(design.uses_age, counts.age_group, 'all') as age_group,
        if(design.uses_sex, counts.sex, 'all') as sex,
        cast(sum(counts.n_tested) as bigint) as n_tested,
        cast(sum(counts.n_positive) as bigint) as n_positive
    from {{ ref('int_swab_count_rows') }} as counts
    cross join {{ ref('int_swab_design') }} as design
    left join {{ ref('int_boosted_districts') }} as boosted
        on counts.district = boosted.district and counts.region = boosted.region
    where counts.status = 'used' and counts.n_tested > 0
    group by all
)

select * from from_visits
union all by name
select * from from_counts
