models:
  - name: input_checks
    description: The results of the inputs' Great Expectations suites.

  - name: result_checks
    description: The results of the result tables' suites.

  - name: empty_results
    description: >
      One row for each result table of a source with no files. It makes them, empty, from their
      contracts, so that the source's models need not run.

  - name: totals_among_details
    description: >
      One row for each row of counts that is a total of others, found by its spelling or by
      arithmetic. A row with no row_number is a finding.

  - name: area_graph
    description: >
      Each pair of neighbouring areas once, from the list or the map. A row with no district is a
      finding.
