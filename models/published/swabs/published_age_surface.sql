{{ controlled('age_surface') }}
