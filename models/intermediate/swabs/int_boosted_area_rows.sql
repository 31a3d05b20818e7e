{{ district_rows(ref('stg_boosted_areas'), 'group_key') }}
