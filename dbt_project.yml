name: episurvey
config-version: 2
profile: episurvey
require-dbt-version: [">=1.11.0", "<1.12.0"]

model-paths: [models, python_models]
clean-targets: [target, logs]

flags:
  send_anonymous_usage_stats: false

on-run-end:
  - "{{ log_findings(results) }}"

models:
  episurvey:
    +materialized: table
    raw:
      +schema: raw
    staging:
      +schema: staging
      +materialized: replaced_table
    intermediate:
      +schema: intermediate
      +materialized: replaced_table
    fits:
      +schema: fits
    checks:
      +schema: intermediate
    quality:
      +schema: quality
      +contract: {enforced: true}
    results:
      +schema: results
      +contract: {enforced: true}

seeds:
  episurvey:
    +schema: seeds
