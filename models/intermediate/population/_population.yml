models:
  - name: int_area_rows
    description: Each row of areas with its status.

  - name: int_population_rows
    description: Each row of population with its status and its band of ages.

  - name: int_districts
    description: One row for each known spelling (code or name) of a district.
    data_tests:
      - unique_key: {arguments: {columns: [spelling_key]}}

  - name: int_population
    description: >
      The population in use, one row for each cell. A factor that it lacks is null. For each
      declared factor, `levels` has the cell's level, or `share_groups` the shares that split it.

  - name: int_regions
    description: >
      One row for each region of the population, in each geography, under the key that inputs are
      matched on.
    data_tests:
      - unique_key: {arguments: {columns: [geography, region_key]}}

  - name: int_population_share_rows
    description: >
      Each row of population_shares with its status, and the group of people that it splits.

  - name: int_factor_levels
    description: >
      One row for each level of a declared factor that the population or its shares have.

  - name: int_share_findings
    description: Findings about whether population_shares can split the population.

  - name: int_area_neighbour_rows
    description: Each pair of neighbours as given, with its districts and its status.

  - name: int_areas
    description: The population's districts, where a model has local areas.
