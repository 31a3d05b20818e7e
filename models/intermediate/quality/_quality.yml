models:
  - name: int_row_statuses
    description: Every row of every input with its status, which is used, excluded or rejected.

  - name: int_input_findings
    description: Findings about files, and about the rows that were rejected.

  - name: input_gate
    description: >
      Fails, with their messages, where any finding is an error. Fits and results wait for it, so
      that bad input leaves the last results as they were.

  - name: int_checked_inputs
    description: The relation that the suite of each input checks.

  - name: int_checked_results
    description: The relation that the suite of each result table checks. It waits for them all.

  - name: result_gate
    description: >
      Fails, with their messages, where a blocking expectation on the results has failed.

  - name: int_counted_rows
    description: The sound rows of every input that is a table of counts.

  - name: int_default_findings
    description: Findings that name the defaults in use, and that doubt the population's units.
