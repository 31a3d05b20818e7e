{{ controlled('seroprevalence_weighted') }}
