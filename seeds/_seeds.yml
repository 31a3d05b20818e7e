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
      The spellings that are understood, in lower case with spaces for underscores and hyphens.
      The vocabularies `missing` and `total` stand for no value, in any column.
    config:
      column_types: {vocabulary: varchar, spelling: varchar, value: varchar}

  - name: phe_assays
    description: The cut-offs and equivocal rules of the three assays in PHE's serology report 13.
    config:
      column_types: {positive_from: double, equivocal_from: double}

  - name: phe_assay_validation
    description: >
      Tables 3 and 4 of Public Health England's Serological Surveillance summary report 13 (15 July
      2020). Two printed rows contradict their own specificities; `basis` marks the inferred counts.
    config:
      column_types: {used_for_adjustment: boolean}

  - name: phe_serology_counts
    description: Tables 1 and 2 of the same report. The demo study takes them as an input.

  - name: app_classifier
    description: The symptom classifier of Menni et al. (2020), on the logit scale.
    config:
      column_types: {coefficient: "decimal(6, 4)"}  # exact, so that a score of zero is zero
