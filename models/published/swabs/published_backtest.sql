{{ controlled('backtest') }}
