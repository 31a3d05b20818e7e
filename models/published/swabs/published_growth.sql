{{ controlled('growth') }}
