{{ controlled('app_recovery') }}
