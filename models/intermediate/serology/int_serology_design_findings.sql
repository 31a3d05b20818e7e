with cells as (
    select * from {{ ref('int_serology_cells') }}
),

own_panels as (
    select assay from {{ ref('int_assay_validation_rows') }}
    where status = 'used'
),

oldest as (
    select max(age_to) as age from {{ ref('int_population') }}
    having count(age_to) = count(*)
),

findings (severity, finding, message) as (
    {{ design_findings(ref('int_serology_design_cells'), 'fit') }}

    union all
    {{ area_findings("(
        select * exclude (spelling_key, district_of), district_of as district from (
            select file, row_number, local_authority, local_authority_key, 1 as n_tested
            from " ~ ref('int_serology_sample_rows') ~ " where status = 'used'
            union all
            select file, row_number, local_authority, local_authority_key, n_positive + n_negative
            from " ~ ref('int_serology_count_rows') ~ " where status = 'used'
        ) as given
        left join (select spelling_key, district as district_of
            from " ~ ref('int_districts') ~ ") as known
            on given.local_authority_key = known.spelling_key
    )", 'exists (select 1 from cells where district is not null)', 'serum samples') }}

    union all
    select
        if(count(cells.district) = 0, 'warning', 'error'),
        'no_local_serology',
        if(
            count(cells.district) = 0,
            'Serology has no local estimates: they need local_authority in both the samples '
            || 'and the population.',
            'Serology can have at most 2,000 areas. Merge some.'
        )
    from cells
    where (select settings.serology_uses_areas from {{ ref('stg_settings') }} as settings)
    having
        count(*) > 0
        and (count(cells.district) = 0 or (select count(*) from {{ ref('int_areas') }}) > 2000)

    union all
    select
        'warning',
        'serology_analysis_left_out',
        format('The samples of ''{}'' by {} give no {}: {}.', collection, assay, analysis, obstacle)
    from {{ ref('int_serology_plan') }}
    where obstacle is not null

    union all
    select
        'note',
        'age_or_year',
        format(
            'The samples of ''{}'' by {} are of one year, so they cannot tell a force that '
            || 'varies with age from one that varied over the years.',
            collection,
            assay
        )
    from {{ ref('int_serology_plan') }}
    where obstacle is null and analysis = 'force_of_infection' and n_surveys = 1

    union all
    select
        'warning',
        'levels_without_result',
        format(
            '{:,} samples of ''{}'' by {} have no result, and no cut-off gives them one. Only '
            || 'the mixture uses them.',
            n_uncalled,
            collection,
            assay
        )
    from {{ ref('int_serology_plan') }}
    where analysis = 'mixture' and n_uncalled > 0

    union all
    select
        'warning',
        'waning_from_first_sample',
        'The share ever infected leaves out those who lost their antibodies before the first '
        || 'sample. To count them, set serology.first_infections in study.yml.'
    from {{ ref('int_serology_plan') }}
    where
        analysis = 'trend' and obstacle is null
        and {{ setting('serology.assays') }} like '%"half_life_days"%'
        and {{ setting('serology.first_infections') }} is null
    having count(*) > 0

    union all
    select
        'note',
        'default_assay_panels',
        format(
            'The accuracy of {} is from Public Health England''s panels for SARS-CoV-2 in '
            || '2020. For your own, give the input assay_validation.',
            {{ some_of('assay') }}
        )
    from {{ ref('int_assay_accuracy') }}
    where
        not is_stated
        and assay in (select cells.assay from cells)
        and assay not in (select own_panels.assay from own_panels)
    having count(*) > 0

    union all
    select
        'warning',
        'samples_older_than_population',
        format(
            'The population ends at age {0}, and {1:,} samples are older. If its last age '
            || 'means {0} and over, set values: {{ "{{" }}age: {{ "{{" }}"{0}": '
            || '"{0}+"{{ "}}}}" }} under inputs.population in study.yml.',
            oldest.age,
            count(*)
        )
    from {{ ref('int_serology_sample_rows') }} as samples
    inner join oldest on samples.age > oldest.age
    where samples.status = 'used'
    group by oldest.age

    union all
    select
        'warning',
        'more_samples_than_people',
        format(
            'The {:,} samples of {} outnumber the population. If that is in thousands, set '
            || 'scale: 1000 under inputs.population in study.yml.',
            sum(n_tested),
            fit
        )
    from {{ ref('int_serology_window_cells') }}
    group by fit
    having sum(n_tested) > sum(population)
    qualify row_number() over (order by fit) = 1

    union all
    select
        'warning',
        'running_totals',
        format(
            'The periods of ''{}'' by {} all start on {}, as running totals do. Windows would '
            || 'count their samples again and again. Give each period''s own counts, or `keep` '
            || 'the last.',
            collection,
            assay,
            min(start_date)
        )
    from cells
    where is_counted
    group by collection, assay
    having count(distinct start_date) = 1 and count(distinct end_date) > 2
)

select
    severity,
    'serology' as input,
    finding,
    message
from findings
