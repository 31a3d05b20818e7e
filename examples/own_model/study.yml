# Two models of a study's own, on simulated data. Run `episurvey simulate DIR --vaccination`, and
# copy this folder's files into DIR.
name: Simulated survey with a vaccination campaign
simulated: true
factors:
  vaccinated: {}
swabs:
  analyses: [main, by_status, mine]
  models:
    by_status:
      terms: [vaccinated]
      report_by: [vaccinated, [region, age_group]]
    mine:
      python: my_model.py
      report_by: [vaccinated]
serology: {age_groups: [17, 30, 40, 50, 60], max_age: 69}
