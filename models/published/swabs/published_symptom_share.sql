{{ controlled('symptom_share') }}
