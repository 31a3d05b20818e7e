{{ controlled('app_incidence') }}
