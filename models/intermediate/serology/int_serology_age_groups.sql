with samples as (
    select * from {{ ref('int_serology_sample_rows') }}
    where status = 'used'
),

-- Decades over the ages sampled, up to 90+, unless the settings say otherwise.
bounds as (
    select
        collections.collection,
        coalesce(
            any_value(collections.age_groups),
            range(least(min(samples.age), 90) // 10 * 10, least(max(samples.age), 90) + 1, 10)
        ) as starts,
        case
            when any_value(collections.max_age) is not null then any_value(collections.max_age)
            when any_value(collections.age_groups) is null and max(samples.age) < 90
                then max(samples.age) // 10 * 10 + 9
        end as last_age
    from samples
    inner join {{ ref('int_serology_collections') }} as collections
        on samples.collection = collections.collection
    where samples.age is not null and samples.age_group is null
    group by collections.collection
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
