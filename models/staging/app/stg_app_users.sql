{{ stage_input('app_users') }}
