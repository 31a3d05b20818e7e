# REACT-1 (Imperial College London, CC0): 2.5 million swabs, counted by week, region and age.
# Put rounds_1_to_19_go.csv, from inst/extdata of the GitHub repository mrc-ide/reactidd, in an
# inputs folder beside this file.
name: REACT-1
inputs:
  swab_counts:
    path: rounds_1_to_19_go.csv
    columns: {date: react_week_start_date, n_tested: number_samples, n_positive: number_positive}
    constants: {span_days: 7}
swabs:
  # `paper` has ten basis functions, which suit half a year but not these two years.
  analyses: [main]
