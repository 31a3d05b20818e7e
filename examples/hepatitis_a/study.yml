# Hepatitis A in Bulgaria in 1964 (Keiding, 1991), as the R package serosv has it (MIT). Put
# hepatitis_a_bulgaria_1964.csv in an inputs folder beside this file.
name: Hepatitis A in Bulgaria, 1964
inputs:
  serology_counts:
    path: hepatitis_a_bulgaria_1964.csv
    columns: {age_group: age, n_positive: pos, n_tested: tot}
    constants: {assay: igg, start_date: "1964-01-01", end_date: "1964-12-31"}
  population: none
serology:
  analyses: [force_of_infection]
  assays:
    igg: {sensitivity: 1, specificity: 1}
