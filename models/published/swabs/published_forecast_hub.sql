{{ controlled('forecast_hub') }}
