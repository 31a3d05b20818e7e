models:
  - name: fit_diagnostics
    description: >
      One row for each fit. Do not publish the estimates of one that has not converged.
    data_tests:
      - unique_key: {arguments: {columns: [fit]}}
    columns:
      - name: fit
        data_type: varchar
        description: The fit's name. An analysis can have several fits.
      - name: analysis
        data_type: varchar
        description: '{{ doc("analysis") }}'
      - name: max_rhat
        data_type: double
        description: >
          The largest rank-normalised split R-hat of what it reports, growth included. Under
          `laplace`, the R-hat of chains that disagreed by approximation_error.
      - name: min_ess
        data_type: double
        description: >
          Their least bulk effective sample size. Under `laplace`, the draws are independent, and
          this is their number.
      - name: divergences
        data_type: integer
        description: Divergent transitions after tuning.
      - name: design_effect
        data_type: double
        description: >
          How many times clustering multiplies the variance, as one figure for the fit; 1 where
          swabs count as independent, and null where the fit broke down.
      - name: seconds
        data_type: double
        description: >
          From cells to draws, compiling included. For a reused fit, what it first took.
      - name: converged
        data_type: boolean
        description: Whether R-hat is at most 1.01, each ESS at least 400, and nothing diverged.
      - name: reused
        data_type: boolean
        description: Whether the fit was unchanged, and so taken from the study's fits/ folder.
      - name: folder
        data_type: varchar
        description: Where its draws are, under fits/.
      - name: note
        data_type: varchar
        description: Why the fit gave no estimates, where it broke down.
      - name: min_tail_ess
        data_type: double
        description: The least effective sample size of their 5% and 95% quantiles.
      - name: engine
        data_type: varchar
        description: Which ran, of `nuts`, `laplace` and `pymc`; null where the fit broke down.
      - name: approximation_error
        data_type: double
        description: >
          Under `laplace`, the error that may remain in the worst estimate, in its posterior SDs.
          Over 0.14, the fit has not converged. Null for the samplers.

  - name: model_parameters
    description: >
      The parameters of each curve and of each serology MRP, on the link's scale. An effect that
      drifts is averaged over the days.
    config: {meta: {shown_as: ratios}}
    data_tests:
      - unique_key: {arguments: {columns: [fit, parameter, level]}}
    columns:
      - name: fit
        data_type: varchar
        description: Its row of fit_diagnostics.
      - name: parameter
        data_type: varchar
        description: Its name in the PyMC model.
      - name: level
        data_type: varchar
        description: >
          Its level, with a colon between those of several factors; `all` where it has none.
      - name: estimate
        data_type: double
        description: '{{ doc("estimate") }}'
      - name: lower
        data_type: double
        description: '{{ doc("lower") }}'
      - name: upper
        data_type: double
        description: '{{ doc("upper") }}'
      - name: rhat
        data_type: double
        description: Its rank-normalised split R-hat.
      - name: ess_bulk
        data_type: double
        description: Its bulk effective sample size.
      - name: ess_tail
        data_type: double
        description: That of its 5% and 95% quantiles.
