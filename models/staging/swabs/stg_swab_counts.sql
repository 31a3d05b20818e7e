{{ stage_input('swab_counts') }}
