{{ controlled('incidence') }}
