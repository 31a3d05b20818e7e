{{ controlled('serology_odds_ratios') }}
