{{ controlled('margin_of_error') }}
