{{ controlled('assay_mixture') }}
