{{ controlled('reproduction_number') }}
