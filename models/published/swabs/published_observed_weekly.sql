{{ controlled('observed_weekly') }}
