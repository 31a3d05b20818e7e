{{ controlled('headline') }}
