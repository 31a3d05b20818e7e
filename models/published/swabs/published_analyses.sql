{{ controlled('analyses') }}
