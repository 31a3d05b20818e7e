seeds:
  - name: england_population_totals
    description: >
      England's residents in mid-2019 by region, NHS region, sex and age band, with the boosted
      districts apart. Summed from the estimates of the Office for National Statistics, under the
      Open Government Licence. A district belongs to the NHS region that holds most of it.
    config:
      column_types: {local_authority: varchar, age_from: integer, age_to: integer}

  - name: ons_boosted_areas
    description: The districts that the ONS COVID-19 Infection Survey oversampled from July 2020.

  - name: value_spellings
    description: >
      The spellings that are understood, in lower case, without accents, and with spaces for
      underscores and hyphens.
      The vocabularies `missing` and `total` stand for no value, in any column.
    config:
      column_types: {vocabulary: varchar, spelling: varchar, value: varchar}
