with repeats as (
    {{ find_repeats(
        ref('stg_serology_samples'),
        id="sample_id || ' (' || concat_ws(', ', assay, collection) || ')'",
        essentials='sample_date, result, value, region_key, nhs_region_key, age, age_group, sex',
        preferred="coalesce(result != 'void', value is not null)"
    ) }}
),

samples as (
    select
        * replace (coalesce(collection, 'all') as collection),
        {%- for name in ['survey_weight', 'survey_cluster', 'survey_stratum'] %}
        count({{ name }}) filter (excluded_reason is null) over (partition by collection) > 0
            as has_{{ name }},
        {%- endfor %}
        regexp_extract(value, '^[<>=≤≥]*') as bound,
        cast(ltrim(value, '<>=≤≥') as double) as reading
    from {{ ref('stg_serology_samples') }}
),

judged as (
    select
        samples.*,
        case
            when samples.result = 'equivocal' then coalesce(assays.equivocal_is_positive, false)
            when samples.result is not null then samples.result = 'positive'
            when samples.bound in ('', '=') then samples.reading >= assays.cut_off
            -- A bound counts only where all that it allows lies on one side of the cut-off.
            when samples.bound in ('>', '>=', '≥') and samples.reading >= assays.cut_off then true
            when samples.bound = '<' and samples.reading <= assays.cut_off then false
            when samples.bound in ('<=', '≤') and samples.reading < assays.cut_off then false
        end as is_positive,
        coalesce(
            {{ staged_verdict('samples') }},
            {{ repeat_verdict('repeats', "'sample_id'") }},
            case
                when samples.result = 'void' or coalesce(samples.result, samples.value) is null
                    then {{ excluded("'void or pending'") }}
                when
                    is_positive is null
                    and (select 'mixture' in serology_analyses from {{ ref('stg_settings') }})
                    then {{ design_verdict('samples', 'samples') }}
                when is_positive is null and assays.cut_off is null
                    then {{ rejected(
                        "'assay'",
                        'samples.assay',
                        "'has no cut-off. Set its positive_from under serology.assays in study.yml'"
                    ) }}
                when is_positive is null
                    then {{ rejected(
                        "'value'",
                        'samples.value',
                        "'could lie on either side of the cut-off. Give the reading, or a result'"
                    ) }}
                when samples.age < collections.age_groups[1] or samples.age > collections.max_age
                    then {{ excluded("'outside the ages of its collection'") }}
                else {{ design_verdict('samples', 'samples') }}
            end
        ) as verdict
    from samples
    left join repeats
        on samples.file_number = repeats.file_number and samples.row_number = repeats.row_number
    left join {{ ref('int_assays') }} as assays on samples.assay = assays.assay
    left join {{ ref('int_serology_collections') }} as collections
        on samples.collection = collections.collection
)

{{ with_status('judged') }}
