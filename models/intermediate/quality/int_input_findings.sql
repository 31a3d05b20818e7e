with file_rows as not materialized (
    {%- for input in input_models() %}
    select
        '{{ input }}' as input,
        file_number,
        file,
        row_number,
        fault,
        excluded_reason
    from {{ ref('raw_' ~ input) }}
    {% if not loop.last %}union all{% endif %}
    {%- endfor %}
),

ambiguous as (
    select
        input,
        file_number,
        column_name,
        type,
        min(text) as example
    from {{ ref('stg_values') }}
    where is_ambiguous
    group by all
),

examples as (
    select
        input,
        format(
            e'\n  {}, row {}{} {}{}.',
            file,
            "row",
            coalesce(', column ' || "column" || ': ''' || left(value, 60) || '''', ''),
            reason,
            if(
                count(*) over alike > 1,
                format(' (and {:,} more like it)', count(*) over alike - 1),
                ''
            )
        ) as example,
        count(*) over alike as n_alike
    from {{ ref('rejected_rows') }}
    window alike as (partition by input, "column", left(reason, 20))
    qualify row_number() over (alike order by file, "row") = 1
)

select
    if(fault is null, 'warning', 'error') as severity,
    input,
    if(fault is null, 'file_remark', 'unreadable_file') as finding,
    file || ': ' || coalesce(fault, excluded_reason) as message
from file_rows
where row_number is null

union all

select distinct
    'error' as severity,
    ambiguous.input,
    'ambiguous_format' as finding,
    format(
        '{}, column {}: {} in values such as ''{}''. Set {} under inputs.{} in study.yml.',
        file_rows.file,
        specs.header,
        if(
            ambiguous.type in ('date', 'timestamp'),
            'day, month and year cannot be told apart',
            'the mark could be for decimals or for thousands'
        ),
        ambiguous.example,
        if(
            ambiguous.type in ('date', 'timestamp'),
            'date_format (such as "%d/%m/%Y" or "%m/%d/%Y")',
            'decimal ("." or ",")'
        ),
        ambiguous.input
    ) as message
from ambiguous
inner join file_rows
    on ambiguous.input = file_rows.input and ambiguous.file_number = file_rows.file_number
inner join {{ ref('raw_columns') }} as specs
    on ambiguous.input = specs.input and ambiguous.column_name = specs.column_name

union all

select
    if(summary.n_rejected / summary.n_read > settings.max_rejected_share, 'error', 'warning')
        as severity,
    summary.input,
    'rejected_rows' as finding,
    format(
        '{:,} of the {:,} rows of {} were rejected{}. quality.rejected_rows lists them.{}',
        summary.n_rejected,
        summary.n_read,
        summary.input,
        if(
            severity = 'error',
            format(', more than quality.max_rejected_share ({})', settings.max_rejected_share),
            ' and left out'
        ),
        (
            select array_to_string(list(example order by n_alike desc, example asc)[:8], '')
            from examples
            where examples.input = summary.input
        )
    ) as message
from {{ ref('input_summary') }} as summary
cross join {{ ref('raw_settings') }} as settings
where summary.n_rejected > 0

union all

select
    'warning' as severity,
    input,
    'incomplete_rows' as finding,
    format(
        'Rows of {} were left out for want of a value: {}.',
        input,
        string_agg(format('{} ({:,})', reason, n_rows), '; ' order by reason)
    ) as message
from {{ ref('excluded_rows') }}
where regexp_matches(reason, '^(a total, or )?no ')
group by input

union all

select
    'warning' as severity,
    null as input,
    'unused_files' as finding,
    format(
        'No input reads these files in inputs/: {}. Name each after its input, such as visits.csv, '
        || 'or give its `path` in study.yml.',
        array_to_string(unused_files[:12], ', ')
    ) as message
from {{ ref('raw_settings') }}
where len(unused_files) > 0

union all

select
    'error' as severity,
    input,
    'districts_not_in_areas' as finding,
    format(
        'The population has districts that areas lacks: {}. Add them to areas, with their regions.',
        {{ some_of('value') }}
    ) as message
from {{ ref('rejected_rows') }}
where input = 'population' and starts_with(reason, 'is a district that areas lacks')
group by input

union all

select
    'error' as severity,
    input,
    'too_many_levels' as finding,
    format(
        'The column {} of {} has {:,} different values, which is over the limit. Check that it is '
        || 'the right column, or group its values under `values` in study.yml.',
        column_name,
        input,
        count(distinct value)
    ) as message
from {{ ref('stg_values') }}
where type in ('word', 'place')
group by input, column_name
having
    count(distinct value) > case
        when column_name in ('sex', 'ethnicity') then 200
        when column_name in ('region', 'nhs_region', 'collection', 'assay', 'period') then 1000
        else 100000
    end
