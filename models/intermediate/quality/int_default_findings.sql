with settings as (
    select * from {{ ref('stg_settings') }}
),

used as (
    select input from {{ ref('input_summary') }}
    where n_used > 0
),

people as (
    select * from {{ ref('int_population_rows') }}
),

findings (severity, finding, message) as (
    select
        if(population is null, 'warning', 'note'),
        'default_population',
        'Estimates are weighted to England''s 56.3 million residents in mid-2019, and counts of '
        || 'people are theirs.'
        || if(
            population is null,
            ' For anywhere else give a population input, or set population: none under `inputs` in '
            || 'study.yml. For England, set population: england.',
            ''
        )
    from settings
    where
        population is distinct from 'none'
        and not exists (select 1 from people)
        and exists (select 1 from used)

    union all
    select
        'note',
        'default_no_population',
        'There is no population, so estimates describe the sample as it was taken, and give no '
        || 'counts of people.'
    from settings
    where population = 'none'

    union all
    select
        'warning',
        'population_in_thousands',
        format(
            'The population adds up to {:,.1f}, and looks as if it were in thousands. If so, set '
            || 'scale: 1000 under inputs.population in study.yml. If not, set scale: 1.',
            sum(population)
        )
    from people
    where status = 'used' and {{ setting('inputs.population.scale') }} is null
    having
        (sum(population) < 2e6 and avg(cast(population != round(population) as integer)) >= 0.5)
        or exists (
            select 1 from {{ ref('stg_columns') }} as specs
            where
                specs.input = 'population' and specs.column_name = 'population'
                and specs.scale is null
                and regexp_matches(specs.header, '(?i)thousand|000|\bths|millier|tausend|miles')
        ) and count(*) > 0

    union all
    select
        'warning',
        'oldest_age_is_closed',
        format(
            'The population''s oldest age, {0}, has far more people than the one before. If it '
            || 'means {0} and over, set values: {{ "{{" }}age: {{ "{{" }}"{0}": '
            || '"{0}+"{{ "}}}}" }} under inputs.population in study.yml.',
            max(age_from)
        )
    from (
        select
            *,
            max(age_from) over () - age_from as years_below
        from people
        where status = 'used'
    ) as ages
    having
        sum(population) filter (years_below = 0 and age_to = age_from)
        > 1.5 * sum(population) filter (years_below = 1)
)

select
    severity,
    'population' as input,
    finding,
    message
from findings
