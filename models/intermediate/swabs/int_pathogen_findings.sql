with pathogens as (
    select
        *,
        dataset in (select cells.dataset from {{ ref('int_pathogen_cells') }} as cells) as has_swabs
    from {{ ref('int_pathogens') }}
),

variants as (
    select * from {{ ref('int_variant_cells') }}
),

findings (severity, finding, message) as (
    select
        if(rank = 1, 'error', 'warning'),
        'pathogen_without_swabs',
        format(
            'No swab has a valid result for {}. Check its name under swabs.pathogens in '
            || 'study.yml, or leave it out with `keep`.',
            pathogen
        )
    from pathogens
    where not has_swabs and exists (select 1 from {{ ref('int_pathogen_cells') }})

    union all
    select
        'note',
        'first_pathogen',
        format(
            'Each pathogen has its own curves. The tables of the cohort, the weighted '
            || 'estimates, and the analyses of symptoms, risk and subsets are of {} alone.',
            arg_min(pathogen, rank)
        )
    from pathogens
    having count(*) > 1

    union all
    select
        'note',
        'no_detection_curve',
        format(
            'There is no incidence or R for {0}. To have them, set detection_curve and '
            || 'generation_time under swabs.pathogens.{0} in study.yml.',
            pathogen
        )
    from pathogens
    where has_swabs and not has_curve

    union all
    select
        'warning',
        'borrowed_generation_time',
        format(
            'R for {0} takes SARS-CoV-2''s generation time. Set generation_time under '
            || 'swabs.pathogens.{0} in study.yml.',
            pathogen
        )
    from pathogens
    where has_swabs and has_curve and not has_generation_time

    union all
    select
        'note',
        'rare_lineages',
        format(
            'These rare lineages are pooled as `other`: {}. To keep them, use variants.groups '
            || 'or variants.min_sequences in study.yml.',
            {{ some_of('lineage') }}
        )
    from (select unnest(rare_lineages) as lineage from variants) as rare
    having count(*) > 0

    union all
    select
        'note',
        'one_variant',
        format(
            'All the sequences{} are {}, so there are no shares to estimate.',
            coalesce(' of ' || pathogen, ''),
            min(variant)
        )
    from variants
    group by pathogen
    having count(distinct variant) = 1

    union all
    select
        'error',
        'unknown_reference_variant',
        format(
            'variants.reference in study.yml is ''{}'', which is none of the variants: {}.',
            settings.variant_reference,
            {{ some_of('variants.variant') }}
        )
    from variants
    cross join {{ ref('stg_settings') }} as settings
    group by settings.variant_reference
    having not bool_or(lower(variants.variant) = lower(settings.variant_reference))

    union all
    select
        'warning',
        'no_gene_patterns',
        'No positive swab of SARS-CoV-2 has Ct values under variants.max_ct in the dates of '
        || 'variants.gene_patterns.'
    from {{ ref('stg_settings') }}
    where len(gene_patterns) > 0 and not exists (select 1 from variants)
)

{{ with_swab_input('findings') }}
