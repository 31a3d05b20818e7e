{{ controlled('risk_age_smooth') }}
