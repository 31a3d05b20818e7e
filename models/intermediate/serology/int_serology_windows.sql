with cells as (
    select * from {{ ref('int_serology_cells') }}
),

series as (
    select
        cells.collection,
        cells.assay,
        collections.windows,
        case
            when len(collections.windows) > 0 then 'listed'
            when bool_or(cells.has_period) then 'period'
            else 'rolling'
        end as kind,
        min(cells.date) as first_date,
        max(if(cells.is_counted, cells.end_date, cells.date)) as last_date
    from cells
    inner join {{ ref('int_serology_collections') }} as collections
        on cells.collection = collections.collection
    group by cells.collection, cells.assay, collections.windows
),

windows as (
    select
        collection,
        assay,
        kind,
        struct_extract(unnest(windows), 'start_date') as start_date,
        struct_extract(unnest(windows), 'end_date') as end_date
    from series
    union
    select
        series.collection,
        series.assay,
        series.kind,
        cells.start_date,
        cells.end_date
    from series
    inner join cells on series.collection = cells.collection and series.assay = cells.assay
    where series.kind = 'period' and cells.has_period
    union
    -- Four weeks, a week at a time back from the latest sample, until the first is reached.
    select
        series.collection,
        series.assay,
        series.kind,
        series.last_date - cast(steps.back as integer) - 27 as start_date,
        series.last_date - cast(steps.back as integer) as end_date
    from series
    cross join range(0, greatest(series.last_date - series.first_date - 20, 1), 7) as steps (back)
    where series.kind = 'rolling'
)

select
    *,
    format('{} by {}, {} to {}', collection, assay, start_date, end_date) as fit
from windows
