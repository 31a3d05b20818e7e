{# What is wrong with a row. The reason completes a sentence that begins with the value. #}
{% macro fault(column, value, reason) -%}
    struct_pack(
        column_name := cast({{ column }} as varchar),
        value := cast({{ value }} as varchar),
        reason := cast({{ reason }} as varchar)
    )
{%- endmacro %}


{# A row's verdict is null where it is used, or else one of these. #}
{% macro rejected(column, value, reason) -%}
    struct_pack(status := 'rejected', fault := {{ fault(column, value, reason) }})
{%- endmacro %}


{% macro excluded(reason) -%}
    struct_pack(status := 'excluded', fault := {{ fault('null', 'null', reason) }})
{%- endmacro %}


{# The verdict that reading and typing have already reached, if any. #}
{% macro staged_verdict(rows) -%}
    case
        when {{ rows }}.excluded_reason is not null then {{ excluded(rows ~ '.excluded_reason') }}
        when {{ rows }}.fault_reason is not null
            then {{ rejected(rows ~ '.fault_column', rows ~ '.fault_value', rows ~ '.fault_reason') }}
    end
{%- endmacro %}


{% macro total_verdict(input, rows) -%}
    case
        when ({{ rows }}.file_number, {{ rows }}.row_number) in (
            select totals.file_number, totals.row_number
            from {{ ref('totals_among_details') }} as totals
            where totals.input = '{{ input }}' and totals.row_number is not null
        ) then {{ excluded("'a total'") }}
    end
{%- endmacro %}


{#
    The verdict on a row's place in a sampling design. `has` says which of the three columns other
    rows give.
#}
{% macro design_verdict(rows, has) -%}
    case
        {%- for name in ['survey_weight', 'survey_cluster', 'survey_stratum'] %}
        when {{ has }}.has_{{ name }} and {{ rows }}.{{ name }} is null then {{ rejected(
            "'" ~ name ~ "'", "''", "'is empty, though other rows have one. Fill it in, or remove the row'"
        ) }}
        {%- endfor %}
    end
{%- endmacro %}


{% macro is_sound(rows) -%}
    ({{ rows }}.excluded_reason is null and {{ rows }}.fault_reason is null)
{%- endmacro %}


{# The last select of a model of rows, from a CTE with a `verdict` column. #}
{% macro with_status(judged) -%}
select
    * exclude (verdict, excluded_reason, fault_column, fault_value, fault_reason),
    coalesce(verdict.status, 'used') as status,
    verdict.fault.column_name as fault_column,
    verdict.fault.value as fault_value,
    verdict.fault.reason as reason
from {{ judged }}
{%- endmacro %}


{# The verdict on a level that the population lacks. #}
{% macro not_in_population(column, value) -%}
    {{ rejected(
        "'" ~ column ~ "'",
        value,
        "'is not a " ~ column ~ " of the population. Correct it, map it under `values` or leave it "
        ~ "out with `keep` in study.yml, or add a population input that has it'"
    ) }}
{%- endmacro %}


{# The verdict on a report or a test, given its row of int_app_users. #}
{% macro app_user_verdict(users, user_id) -%}
    case
        when {{ users }}.user_number is null then {{ rejected(
            "'user_id'", user_id, "'is not in app_users. Add the user, or remove the row'"
        ) }}
        when not {{ users }}.is_used then {{ excluded("'its user is left out'") }}
    end
{%- endmacro %}


{# The verdict on a date, given its row of int_swab_dates or int_app_dates. #}
{% macro date_verdict(dates, column) -%}
    case
        when {{ dates }}.is_outside then {{ excluded("'outside start_date and end_date'") }}
        when {{ dates }}.is_stray then {{ rejected(
            "'" ~ column ~ "'",
            dates ~ '.date',
            "'lies far from the other dates. Correct it, or if it is right, raise "
            ~ "quality.max_date_gap_days in study.yml'"
        ) }}
    end
{%- endmacro %}
