with design as (
    select * from {{ ref('int_swab_design') }}
),

counts as (
    select * from {{ ref('int_swab_count_rows') }}
    where status = 'used'
),

specs as (
    select
        header,
        regexp_matches(
            header, '(?i)(^|[^a-z])(end|fin|fine|fim|to|bis)([^a-z]|$)|end(ing|ed|e|date)?$'
        ) as is_named
    from {{ ref('stg_columns') }}
    where input = 'swab_counts' and column_name = 'date'
),

steps as (
    select
        file,
        row_number,
        n_tested - lag(n_tested) over by_date as more_tested,
        n_positive - lag(n_positive) over by_date as more_positive,
        count(*) over (partition by series) as n_dates
    from counts
    window by_date as (partition by series order by date)
),

findings (severity, finding, message) as (
    select
        if(max(n_dates) > 12 and sum(more_positive) > 0, 'error', 'warning'),
        'running_totals',
        format(
            '{}, from row {}: n_tested and n_positive never fall from one date to the next, as in '
            || 'running totals. If they are such, set cumulative: true under inputs.swab_counts in '
            || 'study.yml. If not, set cumulative: false.',
            min(file),
            {{ shown_row('min(row_number)') }}
        )
    from steps
    where {{ setting('inputs.swab_counts.cumulative') }} is null
    having
        max(n_dates) > 3
        -- A few falls are allowed for corrections.
        and avg(cast(least(more_tested, more_positive) < 0 as integer)) < 0.03
        and avg(cast(more_tested > 0 as integer)) > 0.6

    union all
    select
        if(specs.is_named, 'error', 'warning'),
        'dates_may_end_spans',
        format(
            '{}, column {}: these dates look like the last days of their spans. If so, set '
            || 'dated_by: end under inputs.swab_counts in study.yml. If not, set dated_by: start.',
            min(counts.file),
            specs.header
        )
    from {{ ref('stg_swab_counts') }} as counts
    cross join specs
    where
        {{ is_sound('counts') }} and counts.is_week is not true and counts.last_date is null
        and {{ setting('inputs.swab_counts.dated_by') }} is null
    group by specs.header, specs.is_named
    having
        max(counts.span_days) > 1
        and (specs.is_named or bool_and(counts.span_days = 7 and isodow(counts.date) > 5))

    union all
    select
        'warning',
        'more_swabs_than_people',
        format(
            '{:,} swabs on {} outnumber the population, which is {:,.0f}. Its counts of people '
            || 'will be wrong. If it is in thousands, set scale: 1000 under inputs.population in '
            || 'study.yml.',
            sum(n_tested),
            date,
            (select sum(population) from {{ ref('int_swab_population') }})
        )
    from {{ ref('int_swab_cells') }}
    group by date
    having sum(n_tested) > (select sum(population) from {{ ref('int_swab_population') }})
    qualify row_number() over (order by sum(n_tested) desc, date asc) = 1

    union all
    select
        'note',
        'default_boosted_areas',
        'The districts that the ONS survey oversampled in 2020 are modelled apart from their '
        || 'regions. For your own, give the input boosted_areas.'
    from {{ ref('int_boosted_districts') }}
    where
        is_default
        and stratum in (select people.stratum from {{ ref('int_swab_population') }} as people)
    having count(*) > 0

    {%- set defaults = {
        'detection_curve': "New infections are traced back through SARS-CoV-2''s detection curve",
        'generation_time': "R takes SARS-CoV-2''s generation time of 5.5 days",
    } %}
    {%- for name, text in defaults.items() %}

    union all
    select
        'note',
        'default_{{ name }}',
        '{{ text }}. For another pathogen, set incidence.{{ name }} in study.yml.'
    from {{ ref('int_swab_cells') }}
    where
        {{ setting('incidence.' ~ name) }} is null
        and (select coalesce(bool_or(named.is_sars), true) from {{ ref('int_pathogens') }} as named)
        and exists (
            select 1 from {{ ref('int_swab_plan') }}
            where is_run and precedence is not null and (is_own or analysis = 'main')
        )
    having min(date) < max(date)
    {%- endfor %}

    union all
    select
        'warning',
        'visits_without_period',
        format('{:,} visits have no period, so positivity_weighted leaves them out.', count(*))
    from {{ ref('int_visits') }} as visits
    inner join design on design.has_period
    where visits.period is null
    having count(*) > 0

    union all
    {{ design_findings(ref('int_swab_design_cells'), 'start_date, end_date') }}
)

{{ with_swab_input('findings') }}
