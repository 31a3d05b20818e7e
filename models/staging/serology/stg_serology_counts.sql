{{ stage_input('serology_counts', dated_by='end_date') }}
