{#
    Findings on a sample's areas, if `is_modelled`. The sample has file, row_number, local_authority,
    district and n_tested.
#}
{% macro area_findings(sample, is_modelled, noun) -%}
select
    'warning',
    'outside_areas',
    format(
        '{:,} {{ noun }} are in no area of the population, such as those of {}, row {}. They count '
        || 'towards their region alone. Their local_authority is: {}.',
        sum(n_tested),
        min((file, row_number))[1],
        {{ shown_row('min((file, row_number))[2]') }},
        {{ some_of("coalesce(local_authority, '(empty)')") }}
    )
from {{ sample }} as sample
anti join {{ ref('int_areas') }} as areas on sample.district = areas.district
where {{ is_modelled }}
having count(*) > 0

union all
select
    'note',
    'unsampled_areas',
    format(
        'Areas with no {{ noun }} ({:,}) are estimated from their neighbours and region: {}.',
        count(*),
        {{ some_of('area_name') }}
    )
from {{ ref('int_areas') }} as areas
anti join {{ sample }} as sample on areas.district = sample.district
where {{ is_modelled }}
having count(*) > 0
{%- endmacro %}


{# The columns that the tables of local estimates share, from a fit's rows and int_areas. #}
{% macro local_columns(fitted, areas) -%}
    {{ areas }}.area,
    {{ areas }}.area_name,
    {{ areas }}.region,
    {{ fitted }}.estimate,
    {{ fitted }}.lower,
    {{ fitted }}.upper,
    cast(round({{ fitted }}.population) as bigint) as population,
    {{ fitted }}.probability_above as probability_above_national,
    {{ fitted }}.probability_positive as probability_increasing,
    cast({{ fitted }}.rank_lower as integer) as rank_lower,
    cast({{ fitted }}.rank_upper as integer) as rank_upper
{%- endmacro %}
