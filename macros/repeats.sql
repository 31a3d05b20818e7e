{#
    The rows that lose to another with the same ID, with the reason.

    A later file corrects an earlier one. Within a file, `preferred` rows win; if those differ in
    `essentials`, nothing tells which is right, so all of them conflict. Other ties go by content,
    so that the order of the rows never decides.
#}
{% macro find_repeats(relation, id, essentials, preferred='true') -%}
with identified as not materialized (
    select *, {{ id }} as repeat_id
    from {{ relation }} as source
    where {{ is_sound('source') }} and {{ id }} is not null
),

ranked as (
    select
        file_number,
        row_number,
        repeat_id,
        hash({{ essentials }}) as essentials,
        hash(*columns(lambda name: name not in ('load_id', 'file_number', 'file', 'row_number')))
            as content,
        file_number < max(file_number) over (partition by repeat_id) as is_corrected,
        rank() over (partition by repeat_id order by file_number desc, ({{ preferred }}) desc) = 1
            as is_candidate
    from identified
    where hash(repeat_id) in (
        select hash(repeat_id) from identified group by all having count(*) > 1
    )
)

select
    file_number,
    row_number,
    repeat_id,
    is_corrected,
    is_candidate and min(essentials) over alike != max(essentials) over alike as is_conflict
from ranked
window alike as (partition by repeat_id, is_candidate)
qualify is_conflict or not is_candidate
    or row_number() over (partition by repeat_id, is_candidate order by content, row_number) > 1
{%- endmacro %}


{# The verdict on a row, given its row of `find_repeats`. #}
{% macro repeat_verdict(repeats, column) -%}
    case
        when {{ repeats }}.is_conflict then {{ rejected(
            column,
            repeats ~ '.repeat_id',
            "'is also on another row of this file, and the two disagree. Remove the wrong one, "
            ~ "or send the correction in a later file'"
        ) }}
        when {{ repeats }}.is_corrected then {{ excluded("'replaced by a later file'") }}
        when {{ repeats }}.row_number is not null then {{ excluded("'a repeat'") }}
    end
{%- endmacro %}


{# The rows of an input that lists districts, each with its status. #}
{% macro district_rows(relation, essentials) -%}
with repeats as (
    {{ find_repeats(relation, 'local_authority_key', essentials) }}
),

judged as (
    select
        areas.*,
        coalesce(
            {{ staged_verdict('areas') }}, {{ repeat_verdict('repeats', "'local_authority'") }}
        ) as verdict
    from {{ relation }} as areas
    left join repeats
        on areas.file_number = repeats.file_number and areas.row_number = repeats.row_number
)

{{ with_status('judged') }}
{%- endmacro %}
