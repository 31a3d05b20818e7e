{{ stage_input('app_tests', flag_present=['invited'], dated_by='test_date') }}
