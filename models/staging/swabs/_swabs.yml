models:
  - name: stg_visits
    description: One row for each row of visits, typed, with its first fault.

  - name: stg_swab_counts
    description: One row for each row of swab_counts, typed, with its first fault.
