{{ controlled('variant_advantage') }}
