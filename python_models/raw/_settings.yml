models:
  - name: raw_settings
    description: One row, with the settings of study.yml that SQL reads.

  - name: raw_columns
    description: >
      One row for each column of each input: its type, its limits and the study's settings for it.

  - name: raw_assays
    description: One row for each assay that study.yml describes.

  - name: raw_collections
    description: >
      The serology settings of each collection that study.yml names, and under null those of the
      rest.

  - name: raw_analyses
    description: One row for each swab analysis that study.yml asks for, with what it needs.
