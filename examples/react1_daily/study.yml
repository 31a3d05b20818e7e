# REACT-1's daily counts as they are published (Imperial College London, CC0): two wide tables, with
# a column for each region. Put total.csv and positive.csv, from inst/extdata of the GitHub
# repository mrc-ide/reactidd, in an inputs folder beside this file.
name: REACT-1, by day
inputs:
  swab_counts:
    columns: {date: 1}
    join:
      - {path: total.csv, unpivot: {names_to: region, values_to: n_tested}}
      - {path: positive.csv, unpivot: {names_to: region, values_to: n_positive}}
  population: england
swabs:
  analyses: [main]
