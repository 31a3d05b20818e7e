{{ controlled('exceedance') }}
