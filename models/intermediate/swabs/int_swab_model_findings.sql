with models as (
    select
        analysis,
        terms
    from {{ ref('int_swab_plan') }}
    where is_run and (is_own or analysis = 'local')
),

swabs as (
    {{ used_levels([ref('int_visit_rows'), ref('int_swab_count_rows')]) }}
),

sizes (name, size) as (
    select
        name,
        count(*)
    from {{ ref('int_factor_levels') }}
    group by name
    {%- set columns = {
        'region': 'stratum', 'age_group': 'age_group', 'sex': 'sex', 'local_authority': 'district',
    } %}
    {%- for name, column in columns.items() %}
    union all
    select
        '{{ name }}',
        count(distinct {{ column }})
    from {{ ref('int_swab_population') }}
    {%- endfor %}
    union all
    select
        'time',
        max(date) - min(date) + 1
    from {{ ref('int_swab_cells') }}
),

-- Each term, and under null, the whole grid of days by cells.
products as (
    select
        parts.analysis,
        parts.term,
        product(sizes.size) as n_values,
        product(sizes.size) filter (sizes.name != 'time') as n_levels
    from (
        select
            analysis,
            unnest(list_append(terms, null)) as term,
            list_distinct(flatten(terms)) as names
        from models
    ) as parts
    inner join sizes on list_contains(coalesce(parts.term, parts.names), sizes.name)
    -- An area lies in one region.
    where not (parts.term is null and sizes.name = 'region' and 'local_authority' in parts.names)
    group by all
),

spans as (
    select least(count(distinct date), (max(date) - min(date)) // 14 + 1) as n_periods
    from {{ ref('int_swab_cells') }}
),

findings (severity, finding, message) as (
    select * from ({{ factor_findings(
        '(select flatten(flatten(list(terms))) from models)',
        'swabs',
        ref('int_swab_cells'),
        ref('int_swab_population'),
        'swabs'
    ) }}) as of_factors

    union all
    select
        'error',
        'too_many_cells',
        format(
            'The model {} has {:,.0f} population cells, or {:,.0f} over its days. The limit is 50 '
            || 'million. Drop a factor, merge levels under `values`, or set swabs.start_date.',
            analysis,
            n_levels,
            n_values
        )
    from products
    where term is null and n_values > 5e7

    union all
    select
        'error',
        'term_too_large',
        format(
            'The term {} of the model {} has {:,.0f} levels. The limit is 4,000, and 1.5 million '
            || 'for levels times days. Drop the term, or merge levels under `values`.',
            array_to_string(term, ':'),
            analysis,
            n_levels
        )
    from products
    where
        term is not null
        and (n_levels > 4000 or (n_values > 1.5e6 and term != ['local_authority', 'time']))

    union all
    select
        'error',
        'too_many_area_periods',
        format(
            'The model {} has {:,.0f} areas by {:,} fortnights with swabs. The limit is 60,000 for '
            || 'their product. Set swabs.start_date, or merge areas.',
            products.analysis,
            products.n_levels,
            spans.n_periods
        )
    from products
    cross join spans
    where
        products.term = ['local_authority', 'time']
        and products.n_levels * spans.n_periods > 60000

    union all
    {{ area_findings("(
        select file, row_number, local_authority, district, 1 as n_tested
        from " ~ ref('int_visit_rows') ~ " where status = 'used'
        union all
        select file, row_number, local_authority, district, n_tested
        from " ~ ref('int_swab_count_rows') ~ " where status = 'used'
    )", "exists (select 1 from " ~ ref('int_swab_cells') ~ " where district is not null)",
    'swabs') }}
)

{{ with_swab_input('findings') }}
