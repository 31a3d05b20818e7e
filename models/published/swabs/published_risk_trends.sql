{{ controlled('risk_trends') }}
