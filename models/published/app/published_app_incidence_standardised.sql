{{ controlled('app_incidence_standardised') }}
