{{ controlled('force_of_infection') }}
