{{ controlled('model_parameters') }}
