{{ stage_input('serology_samples', dated_by='sample_date') }}
