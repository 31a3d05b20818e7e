models:
  - name: app_standardised
    description: Intervals for the app's standardised incidence, from draws.

  - name: app_reproduction_estimates
    description: R from the app's daily counts.
