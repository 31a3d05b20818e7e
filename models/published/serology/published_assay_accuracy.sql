{{ controlled('assay_accuracy') }}
