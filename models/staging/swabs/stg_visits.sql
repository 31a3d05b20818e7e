{{ stage_input('visits', flag_present=['result'], dated_by='visit_date') }}
