-- depends_on: {{ ref('input_gate') }}
-- An area belongs to the region of most of its users.
with areas as (
    select
        area,
        region,
        coalesce(min(area_name), area) as area_name
    from {{ ref('int_app_users') }}
    where is_used and area is not null
    group by area, region
    qualify row_number() over (partition by area order by count(*) desc, region asc) = 1
),

counts as (
    select daily.*
    from {{ ref('int_app_daily') }} as daily
    inner join areas on daily.area = areas.area and daily.region = areas.region
),

windows as (
    {{ over_trailing_window(
        'counts', ['region', 'area', 'age_from'], ['n_active', 'n_predicted']
    ) }}
),

by_age as (
    select
        *,
        sum(n_predicted) over alike / greatest(sum(n_active) over alike, 1) as regional_rate
    from windows
    window alike as (partition by date, region, age_from)
),

-- Indirect standardisation: what an area would show at its region's rates by age.
ratios as (
    select
        date,
        region,
        area,
        sum(n_active) as n_active,
        sum(n_predicted) as observed,
        sum(n_active * regional_rate order by age_from) as expected
    from by_age
    group by all
),

people as (
    select
        area,
        cast(sum(population) as double) as population
    from {{ ref('int_app_population') }}
    group by all
),

-- The ratios have a gamma prior with mean 1. Its variance is their spread beyond Poisson's.
shrunk as (
    select
        ratios.*,
        1 / greatest(
            sum(pow(ratios.observed - ratios.expected, 2) - ratios.expected) over that_day
            / nullif(sum(pow(ratios.expected, 2)) over that_day, 0),
            0.02
        ) as strength,
        (ratios.observed + strength) / (ratios.expected + strength) as ratio,
        -- Observed time stands in for people where the population lacks any of the region's areas.
        if(
            count(people.population) over own_region = count(*) over own_region,
            people.population,
            ratios.n_active + 1
        ) as weight
    from ratios
    left join people on ratios.area = people.area
    window
        that_day as (partition by ratios.date),
        own_region as (partition by ratios.date, ratios.region)
),

shared as (
    select
        shrunk.date,
        shrunk.area,
        shrunk.region,
        regional.estimate,
        regional.lower,
        regional.upper,
        1e5 * shrunk.ratio * sum(shrunk.weight) over own_region
        / sum(shrunk.weight * shrunk.ratio) over own_region as multiple,
        1.96 / sqrt(shrunk.observed + shrunk.strength) as log_reach
    from shrunk
    inner join {{ ref('int_app_incidence') }} as regional
        on shrunk.date = regional.date and shrunk.region = regional.region
    where regional.has_all_users
    window own_region as (partition by shrunk.date, shrunk.region)
)

-- The region's uncertainty and the area's are added as variances on the log scale.
select
    shared.date,
    shared.area,
    shared.region,
    round(shared.multiple * shared.estimate, 6) as cases_per_100k,
    {%- for side, sign in [('lower', -1), ('upper', 1)] %}
    round(shared.multiple * if(
        shared.estimate > 0,
        shared.estimate * exp({{ sign }} * sqrt(
            pow(ln(shared.{{ side }} / shared.estimate), 2) + pow(shared.log_reach, 2)
        )),
        shared.{{ side }}
    ), 6) as {{ side }},
    {%- endfor %}
    case
        when shared.estimate is not null
            then cast(rank() over worst_first as integer)
    end as rank,
    areas.area_name
from shared
inner join areas on shared.area = areas.area
window worst_first as (partition by shared.date order by cases_per_100k desc)
order by all
