select
    incidence.has_all_users,
    incidence.region,
    incidence.population,
    {%- for figure in ['estimate', 'lower', 'upper'] %}
    case
        when count(incidence.estimate) = 30
            then sum(incidence.{{ figure }} * (1 - recovery.recovered_share) order by recovery.day)
    end as {{ figure }},
    {%- endfor %}
    incidence.date + recovery.day as date
from {{ ref('int_app_incidence') }} as incidence
inner join {{ ref('int_app_recovery') }} as recovery on recovery.day < 30
group by all
having min(recovery.day) = 0
