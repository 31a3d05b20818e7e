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
        description: The largest rank-normalised split R-hat of the reported quantities.
      - name: min_ess
        data_type: double
        description: Their least bulk effective sample size.
      - name: divergences
        data_type: integer
        description: Divergent transitions after tuning.
      - name: design_effect
        data_type: double
        description: What the log likelihood was divided by; 1 where swabs count as independent.
      - name: seconds
        data_type: double
        description: >
          From cells to draws, compiling included. For a reused fit, what it first took.
      - name: converged
        data_type: boolean
        description: Whether R-hat is at most 1.01, the ESS at least 400, and nothing diverged.
      - name: reused
        data_type: boolean
        description: Whether the fit was unchanged, and so taken from the study's fits/ folder.
      - name: folder
        data_type: varchar
        description: Where its draws are, under fits/.
      - name: note
        data_type: varchar
        description: Why the fit gave no estimates, where it broke down.
