{{ stage_input('areas') }}
