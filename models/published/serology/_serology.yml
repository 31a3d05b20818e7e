models:
  - name: published_assay_accuracy
    description: assay_accuracy, after disclosure control.

  - name: published_serology_odds_ratios
    description: serology_odds_ratios, after disclosure control.

  - name: published_seroprevalence
    description: seroprevalence, after disclosure control.

  - name: published_seroprevalence_by_group
    description: seroprevalence_by_group, after disclosure control.

  - name: published_seroprevalence_weighted
    description: seroprevalence_weighted, after disclosure control.

  - name: published_seroprevalence_weighted_by_group
    description: seroprevalence_weighted_by_group, after disclosure control.

  - name: published_local_seroprevalence
    description: local_seroprevalence, after disclosure control.

  - name: published_seroprevalence_trend
    description: seroprevalence_trend, after disclosure control.

  - name: published_force_of_infection
    description: force_of_infection, after disclosure control.

  - name: published_seroprevalence_by_age
    description: seroprevalence_by_age, after disclosure control.

  - name: published_assay_mixture
    description: assay_mixture, after disclosure control.

  - name: published_assay_histogram
    description: assay_histogram, after disclosure control.
