models:
  - name: swab_fits
    description: >
      One row for each swab fit, with its diagnostics and its folder under the study's fits/. A
      fit whose cells, settings and code are unchanged is reused.

  - name: swab_estimates
    description: >
      The summaries of all swab fits in one long table. `quantity` names the result table that a
      row goes to.

  - name: symptom_share_estimates
    description: The share of positives with symptoms, from the draws of the two symptom fits.

  - name: incidence_estimates
    description: Incidence, cumulative infections and R, from the draws of `main`.

  - name: swab_design_estimates
    description: Design-based and modelled positivity in each period.

  - name: forecast_estimates
    description: >
      Quantiles of the last day and the forecast, and the chances of passing thresholds.

  - name: backtest_estimates
    description: What `episurvey backtest` last stored in the study.

  - name: variant_estimates
    description: Variants' shares, advantages and positivity, from the fits' draws.
