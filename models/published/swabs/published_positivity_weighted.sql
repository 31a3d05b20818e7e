{{ controlled('positivity_weighted') }}
