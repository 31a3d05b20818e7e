{{ controlled('variant_positivity') }}
