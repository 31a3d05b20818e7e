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

  - name: app_standardised
    description: Intervals for the app's standardised incidence, from draws.

  - name: incidence_estimates
    description: Incidence, cumulative infections and R, from the draws of `main`.

  - name: app_reproduction_estimates
    description: R from the app's daily counts.
