{{ stage_input('serology_samples') }}
