{{ stage_input('population') }}
