{{ controlled('variant_share') }}
