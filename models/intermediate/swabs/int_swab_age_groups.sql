with design as (
    select * from {{ ref('int_swab_design') }}
),

counted as (
    select distinct
        {{ age_from('age_group') }} as age_from,
        {{ age_to('age_group') }} as age_to
    from (
        select age_group from {{ ref('int_swab_count_rows') }}
        where status = 'used'
        union
        select age_group from {{ ref('int_visit_rows') }}
        where status = 'used'
    ) as given
),

-- A gap between counted groups becomes a group with no swabs.
bounds as (
    select unnest([age_from, age_to + 1]) as age_from
    from counted
    union
    select unnest(age_starts) as age_from
    from design
    where not has_bands
),

bands as (
    select
        age_from,
        lead(age_from) over (order by age_from) - 1 as age_to
    from bounds
    where age_from is not null
)

select
    {{ age_label('bands.age_from', 'bands.age_to') }} as age_group,
    bands.age_from,
    bands.age_to
from bands
inner join design on design.uses_age
where
    bands.age_to is not null
    or not design.has_bands
    or bands.age_from in (select counted.age_from from counted)
union all
select
    'all' as age_group,
    0 as age_from,
    null as age_to
from design
where not uses_age
