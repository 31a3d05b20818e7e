{{ controlled('predictive_checks') }}
