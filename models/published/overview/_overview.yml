models:
  - name: published_fit_diagnostics
    description: fit_diagnostics, after disclosure control.

  - name: published_reproduction_number
    description: reproduction_number, after disclosure control.

  - name: published_source_comparison
    description: source_comparison, after disclosure control.

  - name: published_study
    description: study, after disclosure control.

  - name: published_input_summary
    description: input_summary, after disclosure control.

  - name: published_findings
    description: The names of the findings.

  - name: published_expectations
    description: Whether each expectation was met.

  - name: published_model_parameters
    description: model_parameters, after disclosure control.
