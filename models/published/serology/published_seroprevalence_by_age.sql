{{ controlled('seroprevalence_by_age') }}
