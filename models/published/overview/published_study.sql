{{ controlled('study') }}
