models:
  - name: input_checks
    description: The results of the inputs' Great Expectations suites.

  - name: result_checks
    description: The results of the result tables' suites.
