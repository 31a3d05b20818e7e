episurvey:
  target: study
  outputs:
    study:
      type: duckdb
      path: "{{ env_var('EPISURVEY_STUDY', '') or 'demo' }}/warehouse.duckdb"
      # DuckDB and the sampler each use every core already.
      threads: 1
      plugins:
        - module: episurvey.warehouse.plugin
