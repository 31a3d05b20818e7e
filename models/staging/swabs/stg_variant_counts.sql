{%- set checked = {
    'date': 'date', 'variant': 'place', 'n_sequenced': 'integer', 'region': 'place',
    'span_days': 'integer', 'pathogen': 'place',
} -%}

with typed as (
    select
        {{ row_origin() }},
        date_values.value as date,
        coalesce(span_days_values.value, if({{ is_week('source.date') }}, 7, null)) as span_days,
        variant_values.value as variant,
        n_sequenced_values.value as n_sequenced,
        region_values.value as region,
        region_values.value_key as region_key,
        pathogen_values.value as pathogen,
        source.ignored,
        {{ spelled_totals(checked) }} as totals,
        {{ first_fault(checked) }} as fault
    from {{ source('swabs', 'variant_counts') }} as source
    {{ join_parsed_values('variant_counts', checked) }}
    where source.row_number is not null
)

{{ with_fault('typed', dated_by='date + cast(coalesce(span_days, 1) - 1 as integer)') }}
