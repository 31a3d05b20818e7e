with threshold as (
    select
        coalesce(
            any_value(settings.ct_threshold),
            quantile_cont(list_avg([visits.ct_n, visits.ct_s, visits.ct_orf1ab]), 0.975),
            34 -- the paper's, for a study with no high-evidence positive
        ) as ct_threshold
    from {{ ref('stg_settings') }} as settings
    left join {{ ref('int_visit_rows') }} as visits
        on
            visits.status = 'used'
            and coalesce(visits.results[1], visits.result) = 'positive'
            and list_count([visits.ct_n, visits.ct_s, visits.ct_orf1ab]) >= 2
),

age_groups as (
    {{ each_age(ref('int_swab_age_groups')) }}
),

visits as (
    select
        * exclude (result, status),
        case coalesce(results[1], if(results is null, result, null))
            when 'positive' then true
            when 'negative' then false
        end as is_positive,
        list_count([ct_n, ct_s, ct_orf1ab]) as n_genes,
        list_avg([ct_n, ct_s, ct_orf1ab]) as mean_ct
    from {{ ref('int_visit_answers') }}
    where status = 'used'
)

select
    visits.* exclude (age_group, sex, household_size, n_children, counted_size, counted_children),
    age_groups.age_group,
    if(design.uses_sex, visits.sex, 'all') as sex,
    coalesce(boosted.stratum, visits.region) as stratum,
    boosted.stratum is not null as is_boosted,
    areas.district as modelled_district,
    coalesce(visits.household_size, visits.counted_size) as household_size,
    coalesce(visits.n_children, visits.counted_children) as n_children,
    if(visits.household_id is null, visits.person, hash('household', visits.household_id))
        as cluster,
    if(visits.survey_cluster is null, cluster, hash(visits.survey_stratum, visits.survey_cluster))
        as sampling_unit,
    case
        when visits.is_positive is not true then null
        when visits.n_genes = 0 then 'unknown'
        when visits.n_genes >= 2 then 'high'
        when
            visits.mean_ct < threshold.ct_threshold
            or visits.symptoms_around
            or visits.patient_facing
            or visits.resident_facing
            then 'moderate'
        else 'low'
    end as evidence
from visits
cross join threshold
cross join {{ ref('int_swab_design') }} as design
left join age_groups on coalesce(visits.age, {{ age_from('visits.age_group') }}, 0) = age_groups.age
left join {{ ref('int_boosted_districts') }} as boosted
    on visits.district = boosted.district and visits.region = boosted.region
left join {{ ref('int_areas') }} as areas on visits.district = areas.district
