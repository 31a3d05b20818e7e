with samples as (
    select * from {{ ref('int_serology_sample_rows') }}
    where status = 'used'
),

oldest as (
    select least(max(age_from) filter (age_to is null) // 10 * 10, 90) as start
    from {{ ref('int_population') }}
),

-- Decades over the ages sampled, unless the settings say otherwise. The last is open, from 90 or
-- from the decade in which the population's own last band starts.
bounds as (
    select
        collections.collection,
        coalesce(
            any_value(collections.age_groups),
            range(
                least(min(samples.age), oldest.start) // 10 * 10,
                least(max(samples.age), oldest.start) + 1,
                10
            )
        ) as starts,
        case
            when any_value(collections.max_age) is not null then any_value(collections.max_age)
            when any_value(collections.age_groups) is null and max(samples.age) < oldest.start
                then max(samples.age) // 10 * 10 + 9
        end as last_age
    from samples
    cross join oldest
    inner join {{ ref('int_serology_collections') }} as collections
        on samples.collection = collections.collection
    where samples.age is not null and samples.age_group is null
    group by collections.collection, oldest.start
),

cut as (
    select
        collection,
        unnest(starts) as age_from,
        unnest(list_append(starts[2:], last_age + 1)) - 1 as age_to
    from bounds
),

labelled as (
    select
        collection,
        {{ age_label('age_from', 'age_to') }} as age_group,
        true as takes_ages
    from cut
    {%- for kind in ['sample', 'count'] %}
    union all
    select distinct
        collection,
        age_group,
        false as takes_ages
    from {{ ref('int_serology_' ~ kind ~ '_rows') }}
    where status = 'used' and age_group is not null
    {%- endfor %}
)

select
    collection,
    age_group,
    {{ age_from('age_group') }} as age_from,
    {{ age_to('age_group') }} as age_to,
    bool_or(takes_ages) as takes_ages
from labelled
group by all
