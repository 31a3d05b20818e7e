seeds:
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
