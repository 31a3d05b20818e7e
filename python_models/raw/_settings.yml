models:
  - name: raw_settings
    description: One row, with the settings of study.yml that SQL reads.

  - name: raw_columns
    description: >
      One row for each column of each input: its type, its limits and the study's settings for it.
