models:
  - name: stg_population
    description: One row for each row of population, typed, with its first fault.

  - name: stg_areas
    description: One row for each row of areas, typed, with its first fault.

  - name: stg_boosted_areas
    description: One row for each row of boosted_areas, typed, with its first fault.
