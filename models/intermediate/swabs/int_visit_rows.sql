{%- set details = [
    'age', 'date_of_birth', 'age_group', 'sex', 'region', 'region_key', 'local_authority_key',
    'household_id', 'ethnicity', 'work_location', 'patient_facing', 'resident_facing',
    'survey_weight', 'survey_cluster', 'survey_stratum',
] -%}

with staged as not materialized (
    select
        *,
        coalesce(excluded_reason = 'details with no visit', false) as is_enrolment,
        concat(age, date_of_birth, age_group, sex, region) = '' as is_bare
    from {{ ref('stg_visits') }}
),

-- A person's details can stand on a row of their own, or on their first visit alone.
enrolments as (
    select
        participant_id,
        {%- for name in details + ['levels'] %}
        arg_min({{ name }}, (not is_enrolment, visit_date, file_number, row_number)) as {{ name }},
        {%- endfor %}
        bool_or(is_enrolment) as is_enrolled
    from staged
    where
        is_enrolment
        or (
            not is_bare and {{ is_sound('staged') }}
            and participant_id in (
                select bare.participant_id from staged as bare
                where bare.is_bare
            )
        )
    group by participant_id
),

filled as (
    select
        staged.* exclude (is_enrolment, is_bare) replace (
            {%- for name in details %}
            coalesce(staged.{{ name }}, enrolments.{{ name }}) as {{ name }},
            {%- endfor %}
            {{ enrolled_levels('staged', 'enrolments') }} as levels
        )
    from staged
    left join enrolments
        on
            staged.participant_id = enrolments.participant_id
            and (staged.is_bare or enrolments.is_enrolled)
),

pathogens as (
    select
        list(struct_pack(pathogen_key, position, takes_result) order by rank) as listed,
        max(pathogen_key) filter (is_sars) as sars_key
    from {{ ref('int_pathogens') }}
),

-- The three genes are SARS-CoV-2's.
genes as (
    select
        filled.*,
        pathogens.listed,
        pathogens.listed is null
        or coalesce(coalesce(filled.pathogen_key, pathogens.sars_key) = pathogens.sars_key, false)
            as has_genes
    from filled
    cross join pathogens
),

called as (
    select
        * replace (
            coalesce(age, cast(date_sub('year', date_of_birth, visit_date) as integer)) as age,
            case
                when result is not null then result
                when not has_genes then 'pending'
                when ct_n > 0 or ct_orf1ab > 0 then 'positive'
                when ct_s > 0 or not has_result then 'negative'
                else 'pending'
            end as result,
            {%- for gene in ['ct_n', 'ct_s', 'ct_orf1ab'] %}
            if(has_genes, nullif({{ gene }}, 0), null) as {{ gene }},
            {%- endfor %}
        )
    from genes
),

by_pathogen as (
    select
        * exclude (listed, has_genes),
        {{ each_result('listed') }} as results
    from called
),

-- A row is used if any of its results is valid.
visits as (
    select
        * replace (
            case
                when results is null then result
                when list_contains(results, 'positive') then 'positive'
                when list_contains(results, 'negative') then 'negative'
                when list_contains(results, 'void') then 'void'
                else 'pending'
            end as result
        )
    from by_pathogen
),

sexes as (
    select distinct sex from {{ ref('int_population') }}
),

screened as (
    select
        visits.* exclude (
            load_id, region, region_key, local_authority_key, has_result, date_of_birth
        ),
        if(design.uses_region, regions.region, 'all') as region,
        coalesce(districts.district, visits.local_authority_key) as district,
        coalesce(
            {{ staged_verdict('visits') }},
            {{ repeat_verdict(
                'repeats', "if(visits.visit_id is null, 'participant_id', 'visit_id')"
            ) }},
            case
                when dates.is_stray then {{ date_verdict('dates', 'visit_date') }}
                when dates.is_outside then null
                when visits.date_of_birth > visits.visit_date or visits.age > 120
                    then {{ rejected(
                        "'date_of_birth'",
                        'visits.date_of_birth',
                        "'is not from 0 to 120 years before the visit. Write its year in full'"
                    ) }}
                when list_count(visits.results) = 0
                    then {{ rejected(
                        "'pathogen'", "''", "'is needed, as there are several. Fill it in'"
                    ) }}
                when design.uses_region and visits.region is not null and regions.region is null
                    then {{ not_in_population('region', 'visits.region') }}
                when design.uses_sex and visits.sex is not null and sexes.sex is null
                    then {{ not_in_population('sex', 'visits.sex') }}
                else {{ design_verdict('visits', 'design') }}
            end
        ) as unsound,
        case
            when dates.is_outside then 'outside start_date and end_date'
            when visits.result in ('void', 'pending') then visits.result
            when not design.has_bands and visits.age < design.age_starts[1] then 'under age'
            when design.has_age and visits.age is null and visits.age_group is null then 'no age'
            when design.uses_region and regions.region is null then 'no region'
            when design.uses_sex and visits.sex is null then 'no sex'
        end as ineligible
    from visits
    cross join {{ ref('int_swab_design') }} as design
    left join {{ ref('int_visit_repeats') }} as repeats
        on visits.file_number = repeats.file_number and visits.row_number = repeats.row_number
    left join {{ ref('int_swab_dates') }} as dates on visits.visit_date = dates.date
    left join {{ ref('int_districts') }} as districts
        on visits.local_authority_key = districts.spelling_key
    left join {{ ref('int_regions') }} as regions
        on
            coalesce(visits.region_key, districts.region_key) = regions.region_key
            and regions.geography = 'region'
    left join sexes on visits.sex = sexes.sex
),

judged as (
    select
        * exclude (unsound, ineligible),
        -- An ineligible visit still took place, so its answers tell us about the person.
        unsound is null as took_place,
        coalesce(
            unsound, case when ineligible is not null then {{ excluded('ineligible') }} end
        ) as verdict
    from screened
)

{{ with_status('judged') }}
