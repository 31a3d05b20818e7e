{%- set checked = {
    'assay': 'word', 'truth': 'choice', 'n_positive': 'integer', 'n_equivocal': 'integer',
    'n_negative': 'integer', 'since_onset': 'place', 'used_for_adjustment': 'boolean',
} -%}

with typed as (
    select
        {{ row_origin() }},
        assay_values.value as assay,
        truth_values.value as truth,
        n_positive_values.value as n_positive,
        n_equivocal_values.value as n_equivocal,
        n_negative_values.value as n_negative,
        since_onset_values.value as since_onset,
        since_onset_values.value_key as since_onset_key,
        used_for_adjustment_values.value as used_for_adjustment,
        source.ignored,
        {{ spelled_totals(checked) }} as totals,
        {{ first_fault(checked) }} as fault
    from {{ source('serology', 'assay_validation') }} as source
    {{ join_parsed_values('assay_validation', checked) }}
    where source.row_number is not null
)

{{ with_fault('typed') }}
