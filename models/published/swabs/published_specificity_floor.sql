{{ controlled('specificity_floor') }}
