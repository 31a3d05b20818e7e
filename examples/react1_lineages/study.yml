# REACT-1's lineages in rounds 14 to 18, with its daily counts (Imperial College London, CC0). Put
# lineages_daily.csv, total.csv and positive.csv in an inputs folder beside this file.
# docs/validation.md says where they are from.
name: REACT-1, by lineage
inputs:
  variant_counts:
    path: lineages_daily.csv
    unpivot: {names_to: variant, values_to: n_sequenced, columns: ["BA.*", Delta]}
  swab_counts:
    columns: {date: 1}
    join:
      - {path: total.csv, unpivot: {names_to: region, values_to: n_tested}}
      - {path: positive.csv, unpivot: {names_to: region, values_to: n_positive}}
  population: england
swabs:
  analyses: [main]
  start_date: 2021-09-09
  end_date: 2022-03-01
variants:
  groups: {BA.1: ["BA.1.*"]}
  reference: BA.1
