{{ controlled('source_comparison') }}
