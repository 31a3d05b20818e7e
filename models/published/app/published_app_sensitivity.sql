{{ controlled('app_sensitivity') }}
