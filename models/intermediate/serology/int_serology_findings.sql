with cells as (
    select * from {{ ref('int_serology_cells') }}
),

accuracy as (
    select
        *,
        (n_right + 0.5) / (n_right + n_wrong + 1) as mean,
        mean * (1 - mean) / (n_right + n_wrong + 2) as variance
    from {{ ref('int_assay_accuracy') }}
    where assay in (select cells.assay from cells)
),

-- Pearson's statistic for the panels of one measure, against Wilson and Hilferty's 95th percentile.
disagreement as (
    select
        panels.assay,
        panels.measure,
        count(*) - 1 as freedom,
        sum(pow(panels.n_right - panels.n * accuracy.estimate, 2) / panels.n)
        / nullif(any_value(accuracy.estimate * (1 - accuracy.estimate)), 0) as statistic,
        string_agg(panels.n_right || ' of ' || panels.n, ', ' order by panels.n_right / panels.n)
            as listed
    from {{ ref('int_assay_panels') }} as panels
    inner join accuracy on panels.assay = accuracy.assay and panels.measure = accuracy.measure
    where panels.used_for_adjustment and not accuracy.is_stated
    group by panels.assay, panels.measure
),

designs as (
    select * from {{ ref('int_serology_designs') }}
),

dates as (
    select
        date,
        sum(n_tested) as n_rows
    from cells
    where not is_counted
    group by all
),

strays as (
    {{ stray_dates('dates') }}
),

samples as (
    {{ used_levels([ref('int_serology_sample_rows'), ref('int_serology_count_rows')]) }}
),

findings (severity, finding, message) as (
    select * from ({{ factor_findings(
        '(select serology_factors from ' ~ ref('stg_settings') ~ ')',
        'samples',
        'cells',
        ref('int_serology_population'),
        'samples'
    ) }}) as of_factors

    union all
    select distinct
        'error',
        'assay_not_validated',
        format(
            'Nothing gives the {} of the assay ''{}''. Add {} sera for it to assay_validation, or '
            || 'set its {} under serology.assays in study.yml.',
            measures.measure,
            cells.assay,
            if(measures.measure = 'sensitivity', 'infected', 'uninfected'),
            measures.measure
        )
    from cells
    cross join unnest(['sensitivity', 'specificity']) as measures (measure)
    anti join accuracy on cells.assay = accuracy.assay and measures.measure = accuracy.measure

    union all
    select
        'error',
        'assay_uninformative',
        format(
            'The assay ''{}'' is not clearly better than chance ({}), so its results cannot be '
            || 'adjusted. Check that infected and uninfected are not swapped, or add sera.',
            assay,
            string_agg(format('{} {:.1f}%', measure, 100 * estimate), ', ' order by measure)
        )
    from accuracy
    group by assay
    having count(*) = 2 and sum(mean) - 1 <= 2 * sqrt(sum(variance))

    union all
    select
        'warning',
        'panels_disagree',
        format(
            'The panels for the {} of ''{}'' disagree ({} right). They were pooled, so the '
            || 'intervals may be too narrow. Set used_for_adjustment to no on any that is unfit.',
            measure,
            assay,
            listed
        )
    from disagreement
    where
        freedom > 0
        and statistic > freedom * pow(1 - 2 / (9 * freedom) + 1.645 * sqrt(2 / (9 * freedom)), 3)

    union all
    select
        'warning',
        'not_poststratified',
        format('The collection ''{}'' has only unweighted results: {}.', collection, obstacle)
    from designs
    where obstacle is not null

    union all
    select
        'warning',
        'samples_not_weighted',
        format(
            '{:,} samples of ''{}'' are left out of its weighted results, because their region, '
            || 'age or sex is unknown or not in the population{}.',
            sum(cells.n_tested),
            cells.collection,
            coalesce(' (' || string_agg(distinct if(region_is_known, null, region)) || ')', '')
        )
    from cells
    inner join designs on cells.collection = designs.collection and designs.obstacle is null
    anti join {{ ref('int_serology_population') }} as population
        on
            cells.collection = population.collection
            and if(designs.uses_region, cells.region, 'all') = population.region
            and if(designs.uses_age, cells.age_group, 'all') = population.age_group
            and if(designs.uses_sex, cells.sex, 'all') = population.sex
    group by cells.collection

    union all
    select distinct
        'note',
        'population_band_shared',
        format(
            'The ages of ''{}'' split bands of the population, which were shared evenly by year.',
            collection
        )
    from {{ ref('int_serology_population') }}
    where splits_a_band

    union all
    select
        'note',
        'empty_cells',
        format(
            '{} serology window(s) have population cells with no sample. The weighted estimates '
            || 'leave those out and the MRP predicts them; see population_covered.',
            count(distinct fit)
        )
    from {{ ref('int_serology_window_cells') }}
    where n_tested = 0
    having count(*) > 0

    union all
    select
        'warning',
        'stray_sample_dates',
        format(
            'These sample dates lie far from the rest, and may be mistyped: {}.',
            {{ some_of('date') }}
        )
    from strays
    having count(*) > 0

    union all
    select
        'warning',
        'unknown_collection',
        format('study.yml has settings for ''{}'', but that collection has no samples.', collection)
    from {{ ref('stg_collections') }}
    where collection is not null and lower(collection) not in (select cells.collection from cells)

    {%- for factor in ['ethnicity', 'region', 'age_group'] %}

    union all
    select distinct
        'warning',
        'unknown_reference',
        format(
            'The reference {{ factor }} ''{}'' is not in ''{}'', so its largest level stands in.',
            collections.reference.{{ factor }},
            collections.collection
        )
    from {{ ref('int_serology_odds_cells') }} as odds
    inner join {{ ref('int_serology_collections') }} as collections
        on odds.collection = collections.collection
    where
        collections.reference.{{ factor }} is not null
        and odds.{{ factor }} is not null
        and odds.reference_{{ factor }} is null
    {%- endfor %}
)

select
    severity,
    'serology' as input,
    finding,
    message
from findings
