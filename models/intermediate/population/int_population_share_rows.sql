with judged as (
    select
        shares.* exclude (factor, factor_key, level),
        coalesce(factors.name, shares.factor) as factor,
        factors.position,
        coalesce(
            factors.levels[
                list_position([lower(known) for known in factors.levels], lower(shares.level))
            ],
            lower(shares.level)
        ) as level,
        concat_ws(
            ', ', coalesce(factors.name, shares.factor), shares.region_key,
            shares.age_group, shares.sex
        ) as share_group,
        coalesce(
            {{ staged_verdict('shares') }},
            case
                when factors.position is null then {{ excluded("'of an undeclared factor'") }}
                when shares.level = 'all' then {{ excluded("'a total'") }}
                when
                    len(factors.levels) > 0
                    and not list_contains(
                        [lower(known) for known in factors.levels], lower(shares.level)
                    )
                    then {{ rejected(
                        "'level'",
                        'shares.level',
                        "'is not among the factor''s levels in study.yml. Correct one of them'"
                    ) }}
            end
        ) as verdict
    from {{ ref('stg_population_shares') }} as shares
    left join {{ ref('stg_declared') }} as factors
        on shares.factor_key = {{ match_key('factors.name') }} and not factors.is_outcome
)

{{ with_status('judged') }}
