{{ controlled('planning') }}
