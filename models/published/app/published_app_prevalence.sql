{{ controlled('app_prevalence') }}
