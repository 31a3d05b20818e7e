{% macro risk_factors() %}
    {{ return([
        'sex', 'work_location', 'patient_facing', 'resident_facing', 'ethnicity', 'household_size',
        'n_children', 'contact_hospital', 'contact_carehome',
    ]) }}
{% endmacro %}


{# The newest swabs have no later visit yet, at which symptoms might still be reported. #}
{% macro symptoms_are_provisional(date) -%}
    {{ date }} > max({{ date }}) over () - 14
{%- endmacro %}


{# With no population the weights are the sample's own sizes, which count nobody else. #}
{% macro people(population) -%}
    if({{ setting('inputs.population.use') }} = 'none', null, cast({{ population }} as bigint))
{%- endmacro %}


{#
    Declared answers, with a standing one's gaps filled forwards over the window `so_far`, and then
    backwards over `whole`. Those whose positions are in `dated` are never filled backwards.
#}
{% macro carried_levels(dated) -%}
    {%- set values = [] -%}
    {%- for declaration in declared() -%}
        {%- set level = 'levels[' ~ declaration['position'] ~ ']' -%}
        {%- set carried -%}
            coalesce(
                last_value({{ level }} ignore nulls) over so_far,
                if(
                    list_contains({{ dated }}, {{ declaration['position'] }}),
                    null,
                    first_value({{ level }} ignore nulls) over whole
                )
            )
        {%- endset -%}
        {%- do values.append(carried if declaration['is_standing'] else level) -%}
    {%- endfor -%}
    {{ level_list(values) }}
{%- endmacro %}


{# A visit's declared answers, with the standing ones filled in from its enrolment. #}
{% macro enrolled_levels(visits, enrolments) -%}
    {%- set values = [] -%}
    {%- for declaration in declared() -%}
        {%- set level = '.levels[' ~ declaration['position'] ~ ']' -%}
        {%- set fallback = enrolments ~ level if declaration['is_standing'] else 'null' -%}
        {%- do values.append('coalesce(' ~ visits ~ level ~ ', ' ~ fallback ~ ')') -%}
    {%- endfor -%}
    {{ level_list(values) }}
{%- endmacro %}


{# The date by which all the results were known, for a row of counts that starts on `first_day`. #}
{% macro known_on(first_day) -%}
    greatest({{ first_day }} + cast(coalesce(span_days, 1) - 1 as integer), result_date)
{%- endmacro %}


{# Of a median and a 95% interval (Bracher et al. 2021), on the log scale. #}
{% macro weighted_interval_score(outcome, prefix) -%}
    (
        abs(ln({{ outcome }} / {{ prefix }}estimate)) / 2
        + 0.025 * ln({{ prefix }}upper / {{ prefix }}lower)
        + greatest(ln({{ prefix }}lower / {{ outcome }}), ln({{ outcome }} / {{ prefix }}upper), 0)
    ) / 1.5
{%- endmacro %}


{% macro is_week(text) -%}
    regexp_matches({{ text }}, '(?i)^\s*\d{4}[ /_-]*(k?w|s) ?\d\d?\s*$')
{%- endmacro %}


{# The name of the pathogen whose curves have this outcome. Null where the study names none. #}
{% macro pathogen_of(outcome) -%}
    (
        select named.pathogen from {{ ref('int_pathogens') }} as named
        where named.outcome = {{ outcome }}
    )
{%- endmacro %}


{# The outcome of the first pathogen's curves. #}
{% macro first_outcome() -%}
    (select coalesce(arg_min(named.outcome, named.rank), 'positive') from {{ ref('int_pathogens') }} as named)
{%- endmacro %}


{% macro is_unassigned(variant) -%}
    coalesce(
        regexp_full_match(
            {{ match_key(variant) }},
            'un(assigned|assignable|classified|typed|determined)'
            || '|not(typed|sequenced)|fail(ed)?|pending'
        ),
        true
    )
{%- endmacro %}


{# A visit's result for each of these pathogens. Null for one that its row is not about. #}
{% macro each_result(pathogens) -%}
    list_transform({{ pathogens }}, lambda wanted: case
        when wanted['position'] is not null
            then coalesce(replace(levels[wanted['position']], 'equivocal', 'void'), 'pending')
        when coalesce(wanted['pathogen_key'] = pathogen_key, wanted['takes_result']) then result
    end)
{%- endmacro %}


{# These visits again for each pathogen but the first, where its result is valid. #}
{% macro other_pathogens(visits) -%}
    select
        others.dataset,
        visits.* replace (visits.results[others.rank] = 'positive' as is_positive)
    from {{ visits }} as visits
    inner join {{ ref('int_pathogens') }} as others on others.rank > 1
    where visits.results[others.rank] in ('positive', 'negative')
{%- endmacro %}


{% macro genes_found() -%}
    list_filter(
        [{% for gene in ['n', 'orf1ab', 's'] %}if(ct_{{ gene }} is null, null, '{{ gene }}'), {% endfor %}],
        lambda gene: gene is not null
    )
{%- endmacro %}


{# The first of `groups` that has the lineage, in which * stands for anything. #}
{% macro group_of(lineage, groups) -%}
    list_filter(
        {{ groups }}, lambda candidate: lower({{ lineage }}) glob lower(candidate['lineage'])
    )[1]['name']
{%- endmacro %}


{# The last select of a model of findings. It names the input that the swabs came from. #}
{% macro with_swab_input(findings) -%}
select
    findings.severity,
    design.source as input,
    findings.finding,
    findings.message
from {{ findings }} as findings
cross join {{ ref('int_swab_design') }} as design
{%- endmacro %}
