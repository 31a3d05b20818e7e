{{ controlled('cohort_summary') }}
