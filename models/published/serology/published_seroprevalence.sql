{{ controlled('seroprevalence') }}
