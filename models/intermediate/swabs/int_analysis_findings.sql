with findings (severity, finding, message) as (
    select
        if(is_named, 'warning', 'note'),
        'analysis_left_out',
        format('The analysis {} is left out: it needs {}.', analysis, lacking)
    from {{ ref('int_swab_plan') }}
    where not is_run and exists (select 1 from {{ ref('int_swab_cells') }})

    union all
    select
        'note',
        'covariates_left_out',
        format(
            'The risk analyses leave out what the visits lack or never vary in: {}.{}{}',
            array_to_string(absent, ', '),
            if(list_contains(absent, 'household_id'), ' So there is no Model 2.', ''),
            if(
                list_has_all(absent, ['contact_hospital', 'contact_carehome']),
                ' So there is no Model 3.',
                ''
            )
        )
    from (
        select
            list_sort(list_distinct([
                {%- for factor in risk_factors() %}
                if(min({{ factor }}) < max({{ factor }}), null, '{{ factor }}'),
                {%- endfor %}
                if(bool_or(has_household), null, 'household_id')
            ])) as absent
        from {{ ref('int_visit_levels') }}
        where
            exists (
                select 1 from {{ ref('int_swab_plan') }}
                where is_run and analysis in ('risk_factors', 'risk_trends', 'symptom_ordinal')
            )
        having count(*) > 0
    ) as factors
    where len(absent) > 0

    union all
    select
        'warning',
        'ethnicity_not_in_population',
        format(
            'with_ethnicity leaves out {:,} swabs whose ethnicity the population lacks: {}.',
            count(*),
            {{ some_of('ethnicity') }}
        )
    from {{ ref('int_visits') }}
    where
        ethnicity not in (select ethnicity from {{ ref('int_swab_population') }})
        and exists (
            select 1 from {{ ref('int_swab_plan') }}
            where is_run and analysis = 'with_ethnicity'
        )
    having count(*) > 0
)

select
    severity,
    'visits' as input,
    finding,
    message
from findings
