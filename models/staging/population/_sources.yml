# The one definition of these inputs: the reader, `episurvey init` and the parsing of values use it.
sources:
  - name: population
    description: The people whom every source's estimates stand for.
    schema: raw
    loader: episurvey
    tables:
      - name: population
        description: >
          One row for each cell of the population, as text. Without it, England in mid-2019 is used.
        config:
          meta:
            requires: [population]
            settings: [scale, use, has_totals]
            counted: {apart: [], measures: [population]}
            declares: [factors]
        columns:
          - name: population
            description: People in the cell.
            config:
              meta:
                type: size
                minimum: 0
                maximum: 10000000000
                needs_value: true
                also_called: [pop, pop_total, total, people, persons, residents, count, obs_value,
                  value, poblacion, populacao, bevolkerung, einwohner, popolazione]
          - name: region
            description: The region. Taken from `areas` where empty.
            config:
              meta:
                type: place
                vocabulary: region
                also_called: [site, state, province, canton, area, location, geo, provincia,
                  estado, regiao, regione, bundesland, denominazione_regione]
          - name: nhs_region
            description: A second geography, for inputs that use it.
            config: {meta: {type: place, vocabulary: region}}
          - name: local_authority
            description: The district; empty for the rest of the region.
            config: {meta: {type: place}}
          - name: sex
            description: The sex.
            config:
              meta:
                type: word
                vocabulary: sex
                also_called: [gender, sexo, sexe, geschlecht, sesso]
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
            config:
              meta:
                type: age_group
                also_called: [age_band, age_grp, age_class, age_range, age_category, grupo_edad,
                  faixa_etaria, classe_age, altersgruppe, fascia_eta]

      - name: population_shares
        description: >
          One row for each level of a declared factor in each part of the population, as text. The
          shares split the population's cells.
        config:
          meta:
            requires: [factor, level, share]
        columns:
          - name: factor
            description: Its name under `factors` in study.yml.
            config: {meta: {type: place, needs_value: true}}
          - name: level
            description: One of its levels.
            config: {meta: {type: level, needs_value: true}}
          - name: share
            description: The share of these people who have that level. A factor's add up to 1.
            config: {meta: {type: number, minimum: 0, maximum: 1, needs_value: true}}
          - name: date
            description: Shares are interpolated between dates, and held beyond them.
            config: {meta: {type: date}}
          - name: region
            description: The region; empty for all.
            config: {meta: {type: place, vocabulary: region}}
          - name: age_group
            description: A band such as 17-24 or 70+; empty for all.
            config: {meta: {type: age_group}}
          - name: sex
            description: The sex; empty for all.
            config: {meta: {type: word, vocabulary: sex}}

      - name: areas
        description: One row for each district, as text.
        config:
          meta:
            requires: [local_authority, region]
            predictors: true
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

      - name: area_neighbours
        description: One row for each pair of districts that touch, as text. Either order will do.
        config:
          meta:
            requires: [local_authority, neighbour]
        columns:
          - name: local_authority
            description: A district's code or name.
            config: {meta: {type: place, needs_value: true}}
          - name: neighbour
            description: One that it touches; empty for an island.
            config: {meta: {type: place, also_called: [neighbor, adjacent]}}
