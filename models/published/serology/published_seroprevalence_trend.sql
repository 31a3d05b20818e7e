{{ controlled('seroprevalence_trend') }}
