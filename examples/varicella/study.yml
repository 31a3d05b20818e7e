# Varicella antibody levels in Belgium in 2001-03 (Mossong et al., 2008), as the R package serosv has
# them (MIT). Put varicella_belgium_2001.csv in an inputs folder beside this file.
name: Varicella in Belgium
inputs:
  serology_samples:
    path: varicella_belgium_2001.csv
    columns: {value: VZVmIUml}
    constants: {assay: igg, sample_date: "2002-06-30"}
  population: none
serology:
  analyses: [mixture]
  max_age: 40
  assays:
    igg: {offset: 1, positive_from: 100, sensitivity: 1, specificity: 1}
