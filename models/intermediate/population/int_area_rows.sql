{{ district_rows(ref('stg_areas'), 'region_key, name_key, upper_tier_key, nhs_region_key') }}
