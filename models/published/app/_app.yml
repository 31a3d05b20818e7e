models:
  - name: published_app_classifier_accuracy
    description: app_classifier_accuracy, after disclosure control.

  - name: published_app_hotspots
    description: app_hotspots, after disclosure control.

  - name: published_app_incidence
    description: app_incidence, after disclosure control.

  - name: published_app_incidence_standardised
    description: app_incidence_standardised, after disclosure control.

  - name: published_app_prevalence
    description: app_prevalence, after disclosure control.

  - name: published_app_recovery
    description: app_recovery, after disclosure control.

  - name: published_app_sensitivity
    description: app_sensitivity, after disclosure control.
