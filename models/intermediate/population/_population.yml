models:
  - name: int_area_rows
    description: Each row of areas with its status.

  - name: int_boosted_area_rows
    description: Each row of boosted_areas with its status.

  - name: int_population_rows
    description: Each row of population with its status and its band of ages.

  - name: int_districts
    description: One row for each known spelling (code or name) of a district.
    data_tests:
      - unique_key: {arguments: {columns: [spelling_key]}}

  - name: int_population
    description: The population in use, one row for each cell. A factor that it lacks is null.

  - name: int_regions
    description: >
      One row for each region of the population, in each geography, under the key that inputs are
      matched on.
    data_tests:
      - unique_key: {arguments: {columns: [geography, region_key]}}

  - name: int_boosted_districts
    description: >
      One row for each boosted district, with its stratum where the population has it apart.
    data_tests:
      - unique_key: {arguments: {columns: [district]}}
