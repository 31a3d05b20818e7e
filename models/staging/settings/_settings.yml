models:
  - name: stg_settings
    description: >
      One row of settings. Later models and the fits all read it, so that one build sees one version
      of study.yml.

  - name: stg_columns
    description: One row for each column of each input, with the study's settings for it.

  - name: stg_declared
    description: >
      One row for each factor or outcome that the study declares, with its place in each row's
      `levels`.
