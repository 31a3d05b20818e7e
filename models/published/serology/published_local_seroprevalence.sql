{{ controlled('local_seroprevalence') }}
