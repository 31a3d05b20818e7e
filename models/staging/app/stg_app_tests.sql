{{ stage_input('app_tests', flag_present=['invited']) }}
