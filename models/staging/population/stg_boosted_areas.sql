{{ stage_input('boosted_areas') }}
