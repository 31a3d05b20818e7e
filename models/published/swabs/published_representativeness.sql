{{ controlled('representativeness') }}
