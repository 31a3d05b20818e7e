{#
    The columns that a study declares. In the raw tables they are declared_1, declared_2 and so on.
    From staging on, a row has their values in one list, `levels`, in the order of stg_declared.
#}
{% macro declared() %}
    {% set found = [] %}
    {% if execute %}
        {% for row in run_query('select position, is_standing from raw.declared order by 1') %}
            {% do found.append({'position': row[0] | int, 'is_standing': row[1]}) %}
        {% endfor %}
    {% endif %}
    {{ return(found) }}
{% endmacro %}


{# These columns, with their types, and the declared ones. #}
{% macro with_declared(columns) %}
    {% set found = columns.copy() %}
    {% for declaration in declared() %}
        {% do found.update({'declared_' ~ declaration['position']: 'level'}) %}
    {% endfor %}
    {{ return(found) }}
{% endmacro %}


{# These columns, and the raw ones of area_predictors. #}
{% macro with_predictors(columns) %}
    {% set found = columns.copy() %}
    {% if execute %}
        {% for row in run_query('select unnest(range(len(area_predictors))) from raw.settings') %}
            {% do found.update({'predictor_' ~ (row[0] | int + 1): 'number'}) %}
        {% endfor %}
    {% endif %}
    {{ return(found) }}
{% endmacro %}


{# A list of these levels, or null where there are none. #}
{% macro level_list(values) -%}
    cast({{ '[' ~ values | join(', ') ~ ']' if values else 'null' }} as varchar[])
{%- endmacro %}


{% macro declared_levels(checked) -%}
    {%- set values = [] -%}
    {%- for name in checked if name.startswith('declared_') -%}
        {%- do values.append(name ~ '_values.value') -%}
    {%- endfor -%}
    {{ level_list(values) }}
{%- endmacro %}


{# Whether a group of population_shares holds a cell of the population. Empty keys hold all. #}
{% macro share_applies(shares, people) -%}
    ({{ shares }}.region_key is null or {{ shares }}.region_key = {{ match_key(people ~ '.region') }})
    and ({{ shares }}.sex is null or {{ shares }}.sex = {{ people }}.sex)
    and (
        {{ shares }}.age_from is null
        or {{ people }}.age_from between {{ shares }}.age_from and coalesce({{ shares }}.age_to, 200)
    )
{%- endmacro %}


{#
    Findings on the factors that a source's models use, as severity, finding and message.

    `names` is a list of them. `sample` has file, row_number and levels, for each row that is used.
    `cells` has levels and n_tested, after any imputation. `people` has region, age_group, sex,
    levels and share_groups.
#}
{% macro factor_findings(names, sample, cells, people, noun) -%}
with used as (
    select position, name from {{ ref('stg_declared') }}
    where not is_outcome and list_contains({{ names }}, name)
),

seen as (
    select
        used.name,
        sample.levels[used.position] as level,
        min((sample.file, sample.row_number)) as place
    from used
    cross join {{ sample }} as sample
    group by all
),

known as (
    select name, level, is_shared from {{ ref('int_factor_levels') }}
    where name in (select used.name from used) and name in (select seen.name from seen)
)

select
    'error',
    'factor_not_in_population',
    format(
        'The population has no {0}, so no model can be poststratified over it. Add that column to '
        || 'the population, or give its shares in the input population_shares.',
        name
    )
from seen
where name not in (select known.name from known)
group by name

union all
select
    'error',
    'factor_not_in_sample',
    format(
        'A model needs {}, which none of the {{ noun }} has. Add that column, map it under '
        || '`columns` in study.yml, or take it out of the model''s terms.',
        name
    )
from seen
group by name
having count(level) = 0

union all
select
    'error',
    'level_not_in_population',
    format(
        '{}, row {}, column {}: ''{}'' is not a level that the population has ({}). Correct '
        || 'it, map it under `values` in study.yml, or add it to the population.',
        seen.place[1],
        {{ shown_row('seen.place[2]') }},
        seen.name,
        seen.level,
        {{ some_of('known.level') }}
    )
from seen
inner join known on seen.name = known.name
group by seen.name, seen.level, seen.place
having not bool_or(seen.level = known.level)
qualify row_number() over (partition by seen.name order by seen.place) <= 8

union all
select
    'warning',
    'level_not_in_sample',
    format(
        'These levels of {} have people but no {{ noun }}: {}. Their estimates come from the model '
        || 'alone, and are part of the overall ones.',
        name,
        {{ some_of('level') }}
    )
from known
anti join seen using (name, level)
group by name

union all
select
    'warning',
    'factor_missing',
    format(
        '{:,} {{ noun }} have no {}. The models give them an effect of their own, and no weight in '
        || 'the population.',
        sum(cells.n_tested) filter (cells.levels[used.position] is null),
        used.name
    )
from used
cross join {{ cells }} as cells
group by used.name
having count(cells.levels[used.position]) between 1 and count(*) - 1

union all
select
    'error',
    'people_without_shares',
    format(
        'population_shares gives no share of {} for: {}. Add their rows, or leave region, '
        || 'age_group and sex empty on rows that hold for all.',
        used.name,
        {{ some_of("concat_ws(' ', nullif(people.region, 'all'), nullif(people.age_group, 'all'), nullif(people.sex, 'all'))") }}
    )
from used
cross join {{ people }} as people
where
    used.name in (select known.name from known where known.is_shared)
    and people.share_groups[used.position] is null
group by used.name
{%- endmacro %}


{# The rows of these relations that are used, as the `sample` of `factor_findings`. #}
{% macro used_levels(relations) -%}
{%- for relation in relations %}
select file, row_number, levels from {{ relation }} where status = 'used'
{% if not loop.last %}union all{% endif %}
{%- endfor %}
{%- endmacro %}
