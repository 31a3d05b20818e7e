{{ stage_input('swab_counts', dated_by='date + cast(coalesce(span_days, 1) - 1 as integer)') }}
