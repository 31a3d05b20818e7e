{{ controlled('seroprevalence_weighted_by_group') }}
