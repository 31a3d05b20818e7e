models:
  - name: serology_adjusted
    description: >
      Each row of int_serology_groups with its exact limits and its adjusted prevalence.

  - name: serology_weighted
    description: The design-weighted estimate for each window and margin.

  - name: serology_odds
    description: The odds ratios of each collection and assay.

  - name: assay_limits
    description: Each row of int_assay_panel_totals with its exact limits.

  - name: serology_fits
    description: One row for the MRP fit of each window.

  - name: serology_estimates
    description: The summaries of the MRP fits.

  - name: serology_design_estimates
    description: Design-based seroprevalence in each window and domain.

  - name: assay_bins
    description: Histograms of the levels that a mixture is fitted to.
