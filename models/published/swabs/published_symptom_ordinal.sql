{{ controlled('symptom_ordinal') }}
