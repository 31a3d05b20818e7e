{%- set key = ['analysis', 'outcome', 'date', 'region', 'age_group'] -%}

select
    {%- for column in key %}
    growth.{{ column }},
    {%- endfor %}
    growth.estimate,
    growth.lower,
    growth.upper,
    ln(2) / nullif(growth.estimate, 0) as doubling_days,
    growth.probability_positive as probability_increasing,
    forces.estimate as force_estimate,
    forces.lower as force_lower,
    forces.upper as force_upper
from {{ ref('swab_estimates') }} as growth
left join {{ ref('swab_estimates') }} as forces
    on
        forces.quantity = 'force_growth'
        {%- for column in key %}
        and growth.{{ column }} = forces.{{ column }}
        {%- endfor %}
where growth.quantity = 'growth'
order by all
