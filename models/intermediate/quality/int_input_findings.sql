with file_rows as not materialized (
    {%- for source_name, input, _ in inputs() %}
    select
        '{{ input }}' as input,
        file_number,
        file,
        row_number,
        fault,
        excluded_reason
    from {{ source(source_name, input) }}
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
inner join {{ ref('stg_columns') }} as specs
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
cross join {{ ref('stg_settings') }} as settings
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
{%- for source_name, note in parts('when_absent', even_absent=true) %}

select
    'note' as severity,
    '{{ note['input'] }}' as input,
    '{{ note['finding'] }}' as finding,
    '{{ note['message'] | replace("'", "''") }}' as message
from {{ ref('input_summary') }}
where list_contains({{ note['of'] }}, input)
having sum(n_read) = 0

union all
{%- endfor %}

select
    'warning' as severity,
    null as input,
    'unused_files' as finding,
    format(
        'No input reads these files in inputs/: {}. Name each after its input, such as visits.csv, '
        || 'or give its `path` in study.yml.{}',
        array_to_string(unused_files[:12], ', '),
        proposals
    ) as message
from {{ ref('stg_settings') }}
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
        header,
        input,
        count(distinct value)
    ) as message
from {{ ref('stg_values') }}
where type in ('word', 'place', 'level')
group by input, column_name, header, type
having
    count(distinct value) > case
        when column_name in ('sex', 'ethnicity') then 200
        when column_name in ('nhs_region', 'collection', 'assay', 'period') then 1000
        when column_name = 'region' or type = 'level' then 4000
        else 100000
    end

union all

select
    severity,
    input,
    finding,
    message
from {{ ref('totals_among_details') }}
where finding is not null

union all

select
    severity,
    'areas' as input,
    finding,
    message
from {{ ref('area_graph') }}
where finding is not null

union all

select
    -- An earlier date, or visits, can rightly leave an input with nothing to add.
    if(bool_or(reasons.reason in ('after the as-of date', 'visits are given')), 'warning', 'error')
        as severity,
    summary.input,
    'no_row_used' as finding,
    format(
        'No row of {} is used. They are left out as: {}. Mend them or the settings that leave them '
        || 'out (`keep`, `values`, the dates or the ages), or remove the input.',
        summary.input,
        string_agg(
            format('{} ({:,})', reasons.reason, reasons.n_rows), '; ' order by reasons.reason
        )
    ) as message
from {{ ref('input_summary') }} as summary
inner join {{ ref('excluded_rows') }} as reasons on summary.input = reasons.input
where summary.n_used = 0
group by summary.input

union all

select
    'error' as severity,
    input,
    'no_row_used' as finding,
    format('Every row of {} was rejected. quality.rejected_rows says why.', input) as message
from {{ ref('input_summary') }}
where
    n_read > 0 and n_rejected = n_read
    and (select max_rejected_share = 1 from {{ ref('stg_settings') }})

union all

select
    'error' as severity,
    input,
    'ambiguous_sex' as finding,
    format(
        'The column {} of {} has both H and M, so M may stand for mujer and not for male. If '
        || 'so, set values: {{ "{{" }}sex: {{ "{{" }}H: male, M: female{{ "}}}}" }} under '
        || 'inputs.{} in study.yml.',
        header,
        input,
        input
    ) as message
from {{ ref('stg_values') }}
where column_name = 'sex'
group by input, header, file_number
having list_has_all(list(lower(trim(text))), ['h', 'm'])
