with series as (
    select
        collection,
        assay,
        coalesce(least(sum(n_positive), sum(n_tested - n_positive)), 0) as n_fewer,
        count(distinct date) filter (n_positive is not null) as n_dates,
        max(date) - min(date) as n_days,
        count(distinct age_from) filter (n_positive is not null) as n_ages,
        count(distinct year(date)) as n_surveys,
        count(reading) as n_readings,
        count(*) filter (n_positive is null) as n_uncalled
    from {{ ref('int_serology_results') }}
    group by all
),

asked as (
    select
        unnest(list_distinct(serology_analyses)) as analysis,
        greatest(10, coalesce(cast({{ setting('publish.min_count') }} as integer), 0))
            as least_count
    from {{ ref('stg_settings') }}
)

select
    asked.analysis,
    series.collection,
    series.assay,
    series.n_surveys,
    series.n_uncalled,
    case
        when asked.analysis = 'mixture'
            then if(series.n_readings < 5 * asked.least_count, 'too few have a value', null)
        when series.n_fewer < asked.least_count
            then format('fewer than {} are positive, or negative', asked.least_count)
        when asked.analysis = 'trend' and (series.n_dates < 3 or series.n_days < 14)
            then 'it needs three dates over a fortnight'
        when asked.analysis = 'trend' and series.n_days > 3660 then 'they span over ten years'
        when asked.analysis = 'force_of_infection' and series.n_ages < 3
            then 'it needs three ages or age groups'
    end as obstacle
from series
inner join asked on asked.analysis != 'local'
