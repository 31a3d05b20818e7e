with ages as (
    {{ each_age(ref('int_serology_age_groups')) }}
),

samples as (
    select
        samples.* replace (coalesce(samples.age_group, ages.age_group) as age_group),
        samples.sample_date as date,
        samples.period_key is not null as has_period,
        cast(date_trunc('week', samples.sample_date) as date) as monday,
        if(has_period, min(samples.sample_date) over own_period, monday) as start_date,
        if(has_period, max(samples.sample_date) over own_period, monday + 6) as end_date,
        samples.has_survey_weight or samples.has_survey_cluster or samples.has_survey_stratum
            as has_design,
        1 as n_tested,
        cast(samples.is_positive as integer) as n_positive
    from {{ ref('int_serology_sample_rows') }} as samples
    left join ages
        on samples.collection = ages.collection and samples.age = ages.age and ages.takes_ages
    where samples.status = 'used' and samples.is_positive is not null
    window own_period as (partition by samples.collection, samples.assay, samples.period_key)
),

counts as (
    select
        counts.* replace ({{ counted_positives('counts', 'assays') }} as n_positive),
        {{ middle_day('counts.start_date', 'counts.end_date - counts.start_date + 1') }} as date,
        counts.n_positive + coalesce(counts.n_equivocal, 0) + counts.n_negative as n_tested
    from {{ ref('int_serology_count_rows') }} as counts
    left join {{ ref('int_assays') }} as assays on counts.assay = assays.assay
    where counts.status = 'used'
),

together as (
    select
        *,
        false as is_counted
    from samples
    union all by name
    select
        *,
        true as is_counted
    from counts
),

located as (
    select
        together.* replace (
            coalesce(together.region, if(together.nhs_region is null, areas.region, null))
                as region,
            coalesce(
                together.region_key,
                if(together.nhs_region is null, {{ match_key('areas.region') }}, null)
            ) as region_key
        ),
        areas.district
    from together
    left join {{ ref('int_districts') }} as districts
        on together.local_authority_key = districts.spelling_key
    left join {{ ref('int_areas') }} as areas
        on
            districts.district = areas.district
            and (select settings.serology_uses_areas from {{ ref('stg_settings') }} as settings)
),

placed as (
    select
        * exclude (region, region_key),
        if(
            count(region) over same_collection >= count(nhs_region) over same_collection,
            'region',
            'nhs_region'
        ) as geography,
        if(geography = 'region', region_key, nhs_region_key) as place_key,
        if(geography = 'region', region, nhs_region) as place
    from located
    where n_tested > 0
    window same_collection as (partition by collection)
),

spelled as (
    select
        *,
        min(place) over (partition by place_key) as spelling
    from placed
)

select
    spelled.collection,
    spelled.assay,
    spelled.is_counted,
    coalesce(spelled.has_period, false) as has_period,
    spelled.date,
    spelled.start_date,
    spelled.end_date,
    spelled.geography,
    regions.region is not null as region_is_known,
    coalesce(regions.region, if(spelled.place is null, null, spelled.spelling)) as region,
    spelled.district,
    spelled.age_group,
    spelled.sex,
    spelled.ethnicity,
    spelled.levels,
    spelled.survey_stratum,
    spelled.survey_weight,
    spelled.survey_cluster is not null as is_clustered,
    -- In a design with no clusters, each sample is one.
    case
        when spelled.survey_cluster is not null
            then hash(spelled.survey_stratum, spelled.survey_cluster)
        when spelled.has_design then hash(spelled.file_number, spelled.row_number)
    end as cluster,
    cast(sum(spelled.n_tested) as bigint) as n_tested,
    cast(sum(spelled.n_positive) as bigint) as n_positive
from spelled
left join {{ ref('int_regions') }} as regions
    on spelled.geography = regions.geography and spelled.place_key = regions.region_key
group by all
