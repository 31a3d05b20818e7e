{{ controlled('app_hotspots') }}
