models:
  - name: stg_visits
    description: >
      One row for each row of visits, typed, with its first fault. The rows of a file that has not
      changed are kept from the last build.

  - name: stg_swab_counts
    description: One row for each row of swab_counts, typed, with its first fault.

  - name: stg_boosted_areas
    description: One row for each row of boosted_areas, typed, with its first fault.

  - name: stg_analyses
    description: One row for each swab analysis that study.yml asks for, with what it needs.

  - name: stg_variant_counts
    description: variant_counts, typed, with each row's first fault.
