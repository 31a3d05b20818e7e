with shares as (
    select * from {{ ref('int_population_share_rows') }}
    where status = 'used'
),

sums as (
    select
        factor,
        sum(share) as total,
        count(*) > count(distinct level) as repeats_a_level,
        min((file, row_number)) as place
    from shares
    group by factor, share_group, date
),

kinds as (
    select distinct
        region,
        sex,
        age_from,
        age_to
    from {{ ref('int_population') }}
),

share_groups as (
    select distinct
        factor,
        share_group,
        region_key,
        sex,
        age_group,
        {{ age_from('age_group') }} as age_from,
        {{ age_to('age_group') }} as age_to
    from shares
),

matches as (
    select
        shares.factor,
        list(distinct shares.share_group order by shares.share_group) as share_groups,
        min(shares.age_group) filter ({{ splits_band('shares', 'people') }}) as splitting,
        {{ age_label('people.age_from', 'people.age_to') }} as band
    from kinds as people
    inner join share_groups as shares on {{ share_applies('shares', 'people') }}
    group by shares.factor, people.region, people.sex, people.age_from, people.age_to
),

findings (finding, message) as (
    select
        'shares_do_not_sum_to_one',
        format(
            '{}, row {}, column share: the shares of {} for these people and this date {}. Give '
            || 'each level one row, with shares from 0 to 1 that add up to 1.',
            place[1],
            place[2],
            factor,
            if(repeats_a_level, 'repeat a level', format('add up to {:.3g}', total))
        )
    from sums
    where abs(total - 1) > 0.011 or repeats_a_level
    qualify row_number() over (partition by factor order by place) <= 3

    union all
    select
        'shares_partly_dated',
        format(
            '{}, row {}, column date: other shares of {} for these people have a date. Give one.',
            arg_min(file, row_number) filter (date is null),
            min(row_number) filter (date is null),
            factor
        )
    from shares
    group by factor, share_group
    having count(date) between 1 and count(*) - 1

    union all
    select
        'shares_overlap',
        format(
            'In population_shares, these groups hold some of the same people: {}. Keep one set.',
            array_to_string(min(share_groups), '; ')
        )
    from matches
    where len(share_groups) > 1 and splitting is null
    group by factor

    union all
    select
        'shares_split_a_band',
        format(
            'The age group {} of population_shares splits the population''s band {}. Use the '
            || 'population''s bands, or give a population by single year of age.',
            min(splitting),
            arg_min(band, splitting)
        )
    from matches
    where splitting is not null
    group by factor

    union all
    select
        'factor_given_twice',
        format('Both the population and population_shares give {}. Remove it from one.', name)
    from {{ ref('int_factor_levels') }}
    group by name
    having count(distinct is_shared) > 1
)

select
    'error' as severity,
    'population_shares' as input,
    finding,
    message
from findings
