# Herpes simplex type 1 in NHANES 2015-16 (National Center for Health Statistics, public domain): one
# round of stratified clusters with weights. Put hsv_2015.csv in an inputs folder beside this file. It
# is the survey's files HSV_I and DEMO_I, joined on SEQN, with a column hsv1 of 1, 0 or nothing.
name: NHANES 2015-16, herpes simplex type 1
inputs:
  serology_samples:
    path: hsv_2015.csv
    columns:
      sample_id: SEQN
      result: hsv1
      survey_weight: WTMEC2YR
      survey_cluster: SDMVPSU
      survey_stratum: SDMVSTRA
    # The public files give no dates, so every sample is dated at the end of the round.
    constants: {assay: immunodot, sample_date: 2016-12-31}
  population: none
serology:
  windows: [{start_date: 2015-01-01, end_date: 2016-12-31}]
  # NCHS publishes its estimates with no adjustment for the assay.
  assays:
    immunodot: {sensitivity: 1, specificity: 1}
