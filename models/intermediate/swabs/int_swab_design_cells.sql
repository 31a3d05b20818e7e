with visits as (
    select
        visits.*,
        min(visits.visit_date) over () as first_day,
        max(visits.visit_date) over () as last_day
    from {{ ref('int_visits') }} as visits
    inner join {{ ref('int_swab_design') }} as design
        on
            design.has_period or design.has_survey_weight
            or design.has_survey_cluster or design.has_survey_stratum
    where visits.period is not null or not design.has_period
),

dated as (
    select
        *,
        first_day + cast((visit_date - first_day) // 14 * 14 as integer) as fortnight,
        if(period is null, fortnight, min(visit_date) over same_period) as start_date,
        if(period is null, least(fortnight + 13, last_day), max(visit_date) over same_period)
            as end_date,
        cast(coalesce(survey_weight, 1) as decimal(30, 12)) as weight
    from visits
    window same_period as (partition by period)
    -- With no design, one value throughout a long survey is some other use of the word.
    qualify
        concat(survey_weight, survey_cluster, survey_stratum) != ''
        or min(period) over () < max(period) over ()
        or last_day - first_day < 56
)

select
    start_date,
    end_date,
    survey_stratum as stratum,
    sampling_unit as cluster,
    nullif(region, 'all') as region,
    nullif(age_group, 'all') as age_group,
    nullif(sex, 'all') as sex,
    {{ design_sums('weight', 'cast(is_positive as integer)') }}
from dated
group by all
