models:
  - name: release_contents
    description: >
      One row for each table of a release, with its relation in the warehouse. Publishing reads
      these and no others.

exposures:
  - name: report
    label: published/report.html
    type: dashboard
    description: The findings with their charts, in one file that needs no network.
    owner: {name: The study's team}
    depends_on: [ref('release_contents')]

  - name: workbook
    label: published/results.xlsx
    type: analysis
    description: The tables for Excel, with a description of each column.
    owner: {name: The study's team}
    depends_on: [ref('release_contents')]

  - name: csv_files
    label: published/csv/
    type: application
    description: The tables as text, for programs.
    owner: {name: The study's team}
    depends_on: [ref('release_contents')]

  - name: results_database
    label: published/results.duckdb
    type: application
    description: The tables for R, Python and BI tools.
    owner: {name: The study's team}
    depends_on: [ref('release_contents')]
