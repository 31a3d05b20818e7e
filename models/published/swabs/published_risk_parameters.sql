{{ controlled('risk_parameters') }}
