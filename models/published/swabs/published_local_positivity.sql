{{ controlled('local_positivity') }}
