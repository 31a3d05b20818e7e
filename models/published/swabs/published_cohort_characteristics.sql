{{ controlled('cohort_characteristics') }}
