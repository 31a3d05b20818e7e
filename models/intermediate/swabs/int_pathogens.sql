with listed as (
    select
        unnest(pathogens, recursive := true), -- noqa: AL03
        generate_subscripts(pathogens, 1) as place
    from {{ ref('stg_settings') }}
),

seen as (
    {%- for rows in ['stg_visits', 'stg_swab_counts'] %}
    select distinct pathogen as name from {{ ref(rows) }} as given
    where pathogen is not null and {{ is_sound('given') }}
    {% if not loop.last %}union all{% endif %}
    {%- endfor %}
),

together as (
    select * from listed
    union all by name
    select * from seen
),

named as (
    select
        {{ match_key('name') }} as pathogen_key,
        coalesce(arg_min(name, place), min(name)) as pathogen,
        min(place) as place,
        min(result) as result,
        coalesce(bool_or(has_curve), false) as has_curve,
        coalesce(bool_or(has_generation_time), false) as has_generation_time,
        regexp_full_match(pathogen_key, 'sarscov2|sars2|sc2|covid(19)?|2019ncov') as is_sars
    from together
    group by pathogen_key
),

ranked as (
    select
        *,
        row_number() over (order by not is_sars, place, pathogen_key) as rank,
        count(*) over () = 1 as is_alone
    from named
)

select
    ranked.rank,
    ranked.pathogen,
    ranked.pathogen_key,
    if(ranked.is_alone and ranked.place is null, 'positive', ranked.pathogen) as outcome,
    if(ranked.rank = 1, 'positive', 'pathogen: ' || ranked.pathogen) as dataset,
    declared.position,
    coalesce(ranked.result = 'result', ranked.is_alone) as takes_result,
    ranked.is_sars,
    -- The study's own settings under `incidence` are SARS-CoV-2's, or its only pathogen's.
    ranked.has_curve or ranked.is_sars
    or (ranked.is_alone and {{ setting('incidence.detection_curve') }} is not null) as has_curve,
    ranked.has_generation_time or ranked.is_sars
    or (ranked.is_alone and {{ setting('incidence.generation_time') }} is not null)
        as has_generation_time
from ranked
left join {{ ref('stg_declared') }} as declared
    on ranked.result = declared.name and declared.is_result
