{{ stage_input('visits', flag_present=['result']) }}
