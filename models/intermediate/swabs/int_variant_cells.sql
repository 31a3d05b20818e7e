with settings as (
    select * from {{ ref('stg_settings') }}
),

pathogens as (
    select * from {{ ref('int_pathogens') }}
),

patterns as (
    select unnest(gene_patterns, recursive := true) from settings
),

-- The pathogen of a row that names none.
usual as (
    select
        coalesce(
            (select settings.variant_pathogen from settings), arg_min(pathogen, rank)
        ) as pathogen
    from pathogens
),

positives as (
    select
        *,
        {{ genes_found() }} as genes
    from {{ ref('int_used_visits') }}
    where coalesce(list_contains(results, 'positive'), is_positive)
),

typed as (
    select
        positives.visit_date as date,
        positives.region,
        positives.sampling_unit,
        coalesce(pathogens.pathogen, usual.pathogen) as pathogen,
        positives.variant as lineage
    from positives
    cross join usual
    left join pathogens
        on list_count(positives.results) = 1 and positives.results[pathogens.rank] is not null
    where not {{ is_unassigned('positives.variant') }}
    union all
    -- Weak positives lose genes by chance. A strong one that fits no pattern is some other variant.
    select
        any_value(positives.visit_date) as date,
        any_value(positives.region) as region,
        any_value(positives.sampling_unit) as sampling_unit,
        (select arg_min(pathogens.pathogen, pathogens.rank) from pathogens) as pathogen,
        coalesce(min(patterns.variant) filter (positives.genes = patterns.genes), 'other')
            as lineage
    from (select *, row_number() over () as number from positives) as positives -- noqa: ST05, LT09
    inner join settings on positives.mean_ct < settings.variant_max_ct
    inner join patterns on positives.visit_date between patterns.start_date and patterns.end_date
    where positives.is_positive and {{ is_unassigned('positives.variant') }}
    group by positives.number
),

given as (
    select
        counts.date,
        coalesce(counts.region, 'all') as region,
        coalesce(counts.pathogen, usual.pathogen) as pathogen,
        counts.variant as lineage,
        counts.n_sequenced,
        true as is_counted
    from {{ ref('int_variant_count_rows') }} as counts
    cross join usual
    where counts.status = 'used' and counts.n_sequenced > 0
    union all by name
    select
        *,
        1 as n_sequenced,
        false as is_counted
    from typed
),

-- Counts may be tallies of the same swabs, so they stand in for them. Lineages match in any case.
grouped as (
    select
        given.* exclude (pathogen, lineage),
        coalesce(pathogens.pathogen, given.pathogen) as pathogen,
        coalesce(
            {{ group_of('given.lineage', 'settings.variant_groups') }},
            min(given.lineage) over (partition by lower(given.lineage))
        ) as variant
    from given
    cross join settings
    left join pathogens on {{ match_key('given.pathogen') }} = pathogens.pathogen_key
    qualify given.is_counted = bool_or(given.is_counted) over (
        partition by {{ match_key('given.pathogen') }}
    )
),

sizes as (
    select
        grouped.pathogen,
        grouped.variant,
        sum(grouped.n_sequenced) < any_value(settings.variant_min_sequences)
        or lower(grouped.variant) in ('other', 'others')
        or row_number() over (
            partition by grouped.pathogen
            order by sum(grouped.n_sequenced) desc, grouped.variant asc
        ) > 15 as is_pooled
    from grouped
    cross join settings
    group by grouped.pathogen, grouped.variant
),

pooled as (
    select
        grouped.* replace (if(sizes.is_pooled, 'other', grouped.variant) as variant),
        if(sizes.is_pooled and lower(grouped.variant) not like 'other%', grouped.variant, null)
            as rare,
        -- A household's swabs, and one person's, mostly repeat one infection's lineage.
        if(grouped.is_counted, 1, count(*) over (
            partition by grouped.pathogen, grouped.sampling_unit, grouped.variant
        )) as n_alike
    from grouped
    inner join sizes
        on grouped.pathogen is not distinct from sizes.pathogen and grouped.variant = sizes.variant
)

select
    pathogen,
    date,
    region,
    variant,
    cast(sum(n_sequenced) as bigint) as n_sequenced,
    cast(sum(n_sequenced * n_alike) as bigint) as n_alike,
    list(distinct rare) filter (rare is not null) as rare_lineages
from pooled
group by all
