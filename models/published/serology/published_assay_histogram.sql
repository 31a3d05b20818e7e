{{ controlled('assay_histogram') }}
