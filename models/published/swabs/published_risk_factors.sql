{{ controlled('risk_factors') }}
