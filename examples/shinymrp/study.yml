# The example of the R package shinymrp, with race as a declared factor. Its samples appear to be
# simulated. Put timevarying.csv and pstrat.csv, from the GitHub repository
# mrp-interface/shinymrp-data (CC0), in an inputs folder beside this file.
name: shinymrp's example
simulated: true
factors:
  race: {levels: [white, black, other]}
inputs:
  visits:
    path: timevarying.csv
    columns: {visit_date: date, result: positive}
    constants: {region: United States}
  population:
    path: pstrat.csv
    columns: {population: total, age_group: age}
    constants: {region: United States}
swabs:
  age_groups: [0, 18, 35, 65, 75]
  analyses: [by_race]
  models:
    by_race: {terms: [race], report_by: [race]}
