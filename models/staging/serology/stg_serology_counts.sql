{{ stage_input('serology_counts') }}
