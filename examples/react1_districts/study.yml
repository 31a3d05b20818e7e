# REACT-1 in England's 315 districts (Imperial College London, CC0), with ONS's population and
# boundaries (Open Government Licence). docs/validation.md describes the four files. Put
# boundaries.geojson beside this one, and the others in an inputs folder.
name: REACT-1, by district
inputs:
  swab_counts:
    path: district_counts.csv
    columns:
      {date: start_date, last_date: end_date, local_authority: ltla_code, n_tested: tested,
       n_positive: positive}
  population:
    columns: {local_authority: ltla_code, age_group: age_band}
  areas:
    path: lookup.csv
    columns: {local_authority: ltla_code, name: ltla_name}
swabs:
  analyses: [main, local]
report:
  map: boundaries.geojson
