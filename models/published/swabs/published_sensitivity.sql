{{ controlled('sensitivity') }}
