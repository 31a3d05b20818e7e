with design as (
    select * from {{ ref('int_swab_design') }}
),

cells as (
    select * from {{ ref('int_pathogen_cells') }}
),

population as (
    select * from {{ ref('int_swab_population') }}
),

age_groups as (
    select * from {{ ref('int_swab_age_groups') }}
),

counts as (
    select * from {{ ref('int_swab_count_rows') }}
    where status = 'used'
),

totals as (
    select
        count(*) as n_cells,
        sum(n_tested) as n_tested,
        sum(n_positive) as n_positive,
        max(date) - min(date) + 1 as n_days
    from cells
),

by_pathogen as (
    select
        pathogens.pathogen,
        sum(cells.n_tested) as n_tested,
        sum(cells.n_positive) as n_positive
    from cells
    left join {{ ref('int_pathogens') }} as pathogens on cells.dataset = pathogens.dataset
    group by all
),

findings (severity, finding, message) as (
    select
        'warning',
        'few_positives',
        format(
            '{} of the {:,} swabs {} positive{}. Read the upper limits: the estimates and the '
            || 'growth rates owe much to the priors.',
            if(n_positive = 0, 'None', 'Only ' || n_positive),
            n_tested,
            if(n_positive > 1, 'are', 'is'),
            coalesce(' for ' || pathogen, '')
        )
    from by_pathogen
    where n_positive < 10

    union all
    select
        'warning',
        'short_period',
        format('The swabs span only {} day(s), too few to say much about growth.', n_days)
    from totals
    where n_days < 7

    union all
    select
        'error',
        'too_large',
        format(
            'The swabs span {:,} days in {:,} strata and age groups, which is beyond the limit '
            || '(3,660 days, and 300,000 for days times groups). Check the dates, set '
            || 'swabs.start_date, or merge regions.',
            totals.n_days,
            count(distinct population.stratum) + count(distinct population.age_group)
        )
    from totals
    cross join population
    group by totals.n_days
    having
        totals.n_days > 3660
        or greatest(totals.n_days, 90)
        * (count(distinct population.stratum) + count(distinct population.age_group)) > 300000

    {%- set nouns = {'stratum': 'regions', 'age_group': 'age groups', 'sex': 'sexes'} %}
    {%- for factor, noun in nouns.items() %}

    union all
    select
        'warning',
        'no_swabs_in_{{ factor }}',
        format(
            'These {{ noun }} have no swabs: {}. Their estimates come from the model alone, '
            || 'and are part of the overall ones. To drop them, give a population without them.',
            {{ some_of(factor) }}
        )
    from population
    where {{ factor }} not in (select cells.{{ factor }} from cells)
    having count(*) > 0 and (select totals.n_cells from totals) > 0

    union all
    select
        'error',
        'no_population_in_{{ factor }}',
        format(
            'These {{ noun }} have swabs but no people in the population at the modelled ages: {}. '
            || 'Add them to the population, or leave their swabs out.',
            {{ some_of(factor) }}
        )
    from cells
    where {{ factor }} not in (select population.{{ factor }} from population)
    having count(*) > 0
    {%- endfor %}

    union all
    select
        'error',
        'overlapping_age_groups',
        format(
            'These age groups of the swabs overlap others: {}. Use one set of groups, and leave '
            || 'out any subtotals with `keep` in study.yml.',
            {{ some_of('age_group') }}
        )
    from (
        select age_group from counts
        union
        select age_group from {{ ref('int_visit_rows') }}
        where status = 'used' and age_group is not null
    ) as given
    inner join design on design.uses_age
    where given.age_group not in (select age_groups.age_group from age_groups)
    having count(*) > 0

    union all
    select
        'error',
        'population_cannot_be_cut',
        format(
            'The population cannot be cut into the age groups {}: they split its bands {}. '
            || 'Give a population by single year of age, or {} that start at some of: {}.',
            {{ some_of('age_groups.age_group') }},
            {{ some_of(age_label('bands.age_from', 'bands.age_to')) }},
            if(any_value(design.has_bands), 'use age groups', 'set swabs.age_groups'),
            (
                select string_agg(distinct starts.age_from, ', ' order by starts.age_from)
                from {{ ref('int_population') }} as starts
            )
        )
    from {{ ref('int_population') }} as bands
    inner join age_groups on {{ splits_band('age_groups', 'bands') }}
    cross join design
    having count(*) > 0 and (select totals.n_cells from totals) > 0

    union all
    select
        'note',
        'age_groups_follow_population',
        format(
            'The default age groups would split the population''s bands, so they start at {}. To '
            || 'choose others, set swabs.age_groups in study.yml.',
            array_to_string(design.age_starts, ', ')
        )
    from design
    inner join {{ ref('stg_settings') }} as settings
        on design.age_starts != settings.swab_age_groups
    where design.uses_age and not design.has_bands

    {%- for factor in ['region', 'age', 'sex'] %}

    union all
    select
        'warning',
        'population_lacks_{{ factor }}',
        'The population has no {{ factor }}, so the estimates are not adjusted for it.'
    from design
    inner join totals on totals.n_cells > 0
    where design.has_{{ factor }} and not design.uses_{{ factor }}

    union all
    select
        if(design.source = 'visits' and '{{ factor }}' != 'sex', 'warning', 'note'),
        'swabs_lack_{{ factor }}',
        'The swabs have no {{ factor }}, so the estimates are not adjusted for it. If a column '
        || 'gives it, map that under `columns` in study.yml.'
    from design
    inner join totals on totals.n_cells > 0
    where
        design.population_has_{{ factor }} and not design.has_{{ factor }}
        and {{ setting('inputs.population.use') }} is distinct from 'none'
    {%- endfor %}

    union all
    select
        if(bool_and(boosted.is_default), 'warning', 'error'),
        'boosted_without_population',
        format(
            'These boosted districts have swabs, but the population does not have them apart, so '
            || 'oversampling cannot be corrected: {}. Add local_authority to the population.',
            {{ some_of('boosted.local_authority') }}
        )
    from {{ ref('int_boosted_districts') }} as boosted
    where
        boosted.stratum is null
        and boosted.district in (
            select counts.district from counts
            union
            select visits.district from {{ ref('int_visits') }} as visits
        )
    having count(*) > 0

    union all
    select
        'warning',
        'no_participant_id',
        format(
            '{:,} visits have no participant_id, so each stands alone: nothing is imputed for '
            || 'them, and if people were swabbed again the intervals may be too narrow.',
            count(*)
        )
    from {{ ref('int_visits') }}
    where participant_id is null
    having count(*) > 0

    union all
    select
        'warning',
        'counts_not_used',
        'Both visits and swab_counts are given. Only the visits are used.'
    from {{ ref('excluded_rows') }}
    where reason = 'visits are given'

    union all
    select
        'warning',
        'cell_in_several_files',
        format(
            'Counts for {:,} cell(s) come from more than one file, and were added up: {}. '
            || 'If one file replaces another, remove the older.',
            count(*),
            {{ some_of('files') }}
        )
    from (
        select string_agg(distinct file, ' with ' order by file) as files
        from counts
        group by date, region, district, age_group, sex, levels, pathogen_key
        having count(distinct file) > 1
    ) as shared
    having count(*) > 0
)

{{ with_swab_input('findings') }}
