# The one definition of these inputs: the reader, `episurvey init` and the staging models all use it.
models:
  - name: raw_population
    description: >
      One row for each cell of the population, as text. Without it, England in mid-2019 is used.
    config:
      meta:
        requires: [population, region or local_authority]
    columns:
      - name: population
        description: People in the cell.
        config: {meta: {type: size, minimum: 0, maximum: 10000000000, needs_value: true}}
      - name: region
        description: The region. Taken from `areas` where empty.
        config: {meta: {type: place, vocabulary: region}}
      - name: nhs_region
        description: A second geography, for inputs that use it.
        config: {meta: {type: place, vocabulary: region}}
      - name: local_authority
        description: The district; empty for the rest of the region.
        config: {meta: {type: place}}
      - name: sex
        description: The sex.
        config: {meta: {type: word, vocabulary: sex}}
      - name: ethnicity
        description: The ethnic group.
        config: {meta: {type: word}}
      - name: age
        description: A single year of age, or the last one as 90+.
        config: {meta: {type: age_group}}
      - name: age_from
        description: The first age of a band.
        config: {meta: {type: age, minimum: 0, maximum: 120}}
      - name: age_to
        description: The last age of a band; empty where it is open.
        config: {meta: {type: age, minimum: 0, maximum: 200}}
      - name: age_group
        description: A band such as 17-24 or 70+.
        config: {meta: {type: age_group}}

  - name: raw_areas
    description: One row for each district, as text.
    config:
      meta:
        requires: [local_authority, region]
    columns:
      - name: local_authority
        description: The district's code.
        config: {meta: {type: place, needs_value: true}}
      - name: region
        description: The region that holds it.
        config: {meta: {type: place, vocabulary: region, needs_value: true}}
      - name: name
        description: The district's name, which other inputs may use in place of its code.
        config: {meta: {type: place}}
      - name: upper_tier
        description: The code of the larger area that holds it.
        config: {meta: {type: place}}
      - name: upper_tier_name
        description: That area's name.
        config: {meta: {type: place}}
      - name: nhs_region
        description: Its region in the second geography.
        config: {meta: {type: place, vocabulary: region}}

  - name: raw_boosted_areas
    description: >
      One row for each oversampled district, as text. Without it, the ONS survey's list is used.
    config:
      meta:
        requires: [local_authority]
    columns:
      - name: local_authority
        description: The district.
        config: {meta: {type: place, needs_value: true}}
      - name: group
        description: Splits a region's boosted districts into several strata.
        config: {meta: {type: place}}
