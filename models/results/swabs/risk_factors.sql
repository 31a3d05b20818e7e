select
    levels.model,
    levels.factor,
    levels.level,
    coalesce(effects.estimate, 1) as estimate,
    effects.lower,
    effects.upper,
    effects.lower_clustered,
    effects.upper_clustered,
    effects.estimate is null as is_reference,
    cast(levels.n_tested as bigint) as n_visits,
    cast(levels.n_positive as bigint) as n_positive
from {{ ref('swab_estimates') }} as levels
left join {{ ref('swab_estimates') }} as effects
    on
        effects.quantity = 'risk_factor'
        and levels.model = effects.model
        and levels.factor = effects.factor
        and levels.level = effects.level
where levels.quantity = 'risk_level'
order by all
