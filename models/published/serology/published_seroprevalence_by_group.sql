{{ controlled('seroprevalence_by_group') }}
