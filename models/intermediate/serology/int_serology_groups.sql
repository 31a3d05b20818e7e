with cells as (
    select
        *,
        count(distinct region) over (partition by collection, assay, start_date, end_date)
            as n_regions,
        -- Regions that were counted on dates of their own make no pooled row.
        not is_counted or n_regions = 0
        or (n_regions > 1 and n_regions = count(distinct region) over whole) as is_pooled,
        min(start_date) over whole as first_date,
        max(end_date) over whole as last_date
    from {{ ref('int_serology_cells') }}
    window whole as (partition by collection, assay)
),

declared as (
    select coalesce(list(nullif(name, 'ethnicity') order by position), []) as names
    from {{ ref('stg_declared') }}
    where not is_outcome
),

memberships as (
    select
        collection,
        assay,
        n_tested,
        n_positive,
        unnest(list_distinct([
            ('period', start_date, end_date, region),
            ('period', start_date, end_date, if(is_pooled, 'all', null)),
            {%- for factor in ['age_group', 'sex', 'ethnicity'] %}
            ('{{ factor }}', start_date, end_date, {{ factor }}),
            ('{{ factor }}', first_date, last_date, {{ factor }}),
            {%- endfor %}
            ('region', first_date, last_date, region)
        ] || flatten([
            [(name, start_date, end_date, levels[i]), (name, first_date, last_date, levels[i])]
            for name, i in names
        ]))) as member
    from cells
    cross join declared
),

totals as (
    select
        collection,
        assay,
        member[1] as factor,
        member[2] as start_date,
        member[3] as end_date,
        member[4] as level,
        cast(sum(n_tested) as bigint) as n_tested,
        cast(sum(n_positive) as bigint) as n_positive
    from memberships
    where member[1] is not null and member[4] is not null
    group by all
),

assays as (
    select
        assay,
        min(estimate) filter (measure = 'sensitivity') as sensitivity,
        min(estimate) filter (measure = 'specificity') as specificity
    from {{ ref('int_assay_accuracy') }}
    group by all
)

select
    totals.*,
    case
        when totals.n_positive / totals.n_tested < 1 - assays.specificity
            then 'fewer positives than the false-positive rate would give'
        when totals.n_positive / totals.n_tested > assays.sensitivity
            then 'more positives than the sensitivity would give'
    end as note
from totals
left join assays on totals.assay = assays.assay
