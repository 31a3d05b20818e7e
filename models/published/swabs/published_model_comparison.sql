{{ controlled('model_comparison') }}
