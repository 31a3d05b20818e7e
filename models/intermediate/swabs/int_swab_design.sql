with given as (
    select
        'visits' as source,
        count(*) filter (excluded_reason is null) as n_rows,
        count(coalesce(region, local_authority)) > 0 as has_region,
        count(age) + count(date_of_birth) + count(age_group) > 0 as has_age,
        count(age_group) > 0 as has_bands,
        count(sex) > 0 as has_sex,
        {%- for name in ['period', 'survey_weight', 'survey_cluster', 'survey_stratum'] %}
        count({{ name }}) > 0 as has_{{ name }},
        {%- endfor %}
        count(local_authority) > 0 as has_districts
    from {{ ref('stg_visits') }} as visits
    where {{ is_sound('visits') }} or excluded_reason = 'details with no visit'
    union all by name
    select
        'swab_counts' as source,
        count(*) as n_rows,
        count(coalesce(region, local_authority)) > 0 as has_region,
        count(age_group) > 0 as has_age,
        true as has_bands,
        count(sex) > 0 as has_sex,
        count(local_authority) > 0 as has_districts
    from {{ ref('stg_swab_counts') }} as counts
    where {{ is_sound('counts') }}
),

population as (
    select
        count(*) filter (region != 'all') > 0 as has_region,
        count(age_from) > 0 as has_age,
        count(sex) > 0 as has_sex
    from {{ ref('int_population') }}
),

-- A default age group that would split a band of the population starts at that band's nearer edge.
starts as (
    select
        wanted.age,
        min(case
            when bands.age_from is null then wanted.age
            when wanted.is_first or coalesce(bands.age_to, 99) >= 99 then bands.age_from
            when wanted.age - bands.age_from <= bands.age_to + 1 - wanted.age then bands.age_from
            else bands.age_to + 1
        end) as start
    from (
        select
            unnest(swab_age_groups) as age,
            generate_subscripts(swab_age_groups, 1) = 1 as is_first,
            {{ setting('swabs.age_groups') }} is null as is_default
        from {{ ref('stg_settings') }}
    ) as wanted
    left join {{ ref('int_population') }} as bands
        on
            wanted.is_default
            and wanted.age between bands.age_from + 1 and coalesce(bands.age_to, 200)
    group by wanted.age
)

select
    given.* exclude (n_rows, has_districts),
    given.has_districts as uses_districts,
    {%- for factor in ['region', 'age', 'sex'] %}
    population.has_{{ factor }} as population_has_{{ factor }},
    given.has_{{ factor }} and population.has_{{ factor }} as uses_{{ factor }},
    {%- endfor %}
    (select list_sort(list(distinct starts.start)) from starts) as age_starts
from given
cross join population
-- Counts may be tallies of the same visits, so the two are never added.
order by given.n_rows = 0, given.source != 'visits'
limit 1
