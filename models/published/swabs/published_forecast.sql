{{ controlled('forecast') }}
