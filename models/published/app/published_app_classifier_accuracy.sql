{{ controlled('app_classifier_accuracy') }}
