{{ controlled('variant_summary') }}
