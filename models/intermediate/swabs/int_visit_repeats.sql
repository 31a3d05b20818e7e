{{ find_repeats(
    ref('stg_visits'),
    id="coalesce(visit_id, participant_id || ' on ' || visit_date)
        || coalesce(' for ' || pathogen_key, '')",
    essentials='participant_id, visit_date, age, sex, region_key, result,
        if(result is null, ct_n > 0 or ct_orf1ab > 0, null) is true',
    preferred="coalesce(result in ('positive', 'negative'), greatest(ct_n, ct_s, ct_orf1ab) > 0,
        not has_result)"
) }}
