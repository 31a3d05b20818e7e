{{ controlled('positivity') }}
