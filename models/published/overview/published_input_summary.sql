{{ controlled('input_summary') }}
