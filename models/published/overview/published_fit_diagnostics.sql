{{ controlled('fit_diagnostics') }}
