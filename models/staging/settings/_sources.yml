sources:
  - name: study_yml
    description: The study's settings, and the record of its files.
    schema: raw
    loader: episurvey
    tables:
      - name: settings
        description: >
          One row, with a column for each setting that SQL reads. `whole` is all of them, as JSON.

      - name: input_columns
        description: >
          One row for each column of each input: its type, its limits and the study's settings
          for it.

      - name: files
        description: >
          One row for each input file. Its `load_id` is on each of its rows, and changes whenever
          they have to be staged again.

      - name: declared
        description: One row for each factor or outcome that the study declares.
