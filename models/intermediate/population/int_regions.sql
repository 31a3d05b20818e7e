{% for geography in ['region', 'nhs_region'] %}
select distinct
    '{{ geography }}' as geography,
    {{ match_key(geography) }} as region_key,
    {{ geography }} as region
from {{ ref('int_population') }}
where {{ geography }} is not null and population > 0
{% if not loop.last %}union all{% endif %}
{% endfor %}
