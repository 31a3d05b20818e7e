{{ controlled('positivity_by_group') }}
