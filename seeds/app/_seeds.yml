seeds:
  - name: app_classifier
    description: The symptom classifier of Menni et al. (2020), on the logit scale.
    config:
      column_types: {coefficient: "decimal(6, 4)"}  # exact, so that a score of zero is zero
