# A trend, and the share ever infected. Try it on the inputs of `episurvey simulate DIR`.
name: Simulated sera, with waning
simulated: true
serology:
  analyses: [trend]
  age_groups: [17, 30, 40, 50, 60]
  max_age: 69
  first_infections: 2020-03-01
  assays:
    euroimmun: {half_life_days: {estimate: 600, lower: 400, upper: 900}}
swabs:
  analyses: [main]
