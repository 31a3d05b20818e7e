models:
  - name: stg_population
    description: One row for each row of population, typed, with its first fault.

  - name: stg_areas
    description: One row for each row of areas, typed, with its first fault.

  - name: stg_population_shares
    description: One row for each row of population_shares, typed, with its first fault.

  - name: stg_area_neighbours
    description: area_neighbours, typed, with each row's first fault.
