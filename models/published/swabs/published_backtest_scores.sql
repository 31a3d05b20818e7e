{{ controlled('backtest_scores') }}
