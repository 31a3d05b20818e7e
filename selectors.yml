selectors:
  - name: swabs
    description: The swab survey's results, with all that they need.
    definition: {method: fqn, value: episurvey.results.swabs, parents: true}

  - name: serology
    description: Serology's results, with all that they need.
    definition: {method: fqn, value: episurvey.results.serology, parents: true}

  - name: app
    description: The symptom app's results, with all that they need.
    definition: {method: fqn, value: episurvey.results.app, parents: true}

  - name: staging
    description: The inputs, typed.
    definition: {method: fqn, value: episurvey.staging, parents: true}

  - name: check
    description: All that judges the inputs, as `episurvey check` runs it.
    definition: {method: fqn, value: input_gate, parents: true}

  - name: fits
    description: The fits alone, on the tables as they stand.
    definition: {method: fqn, value: episurvey.fits}

  - name: results
    description: The result tables and their checks, with all that they need.
    definition: {method: fqn, value: result_gate, parents: true}

  - name: published
    description: Disclosure control alone, on the results as they stand.
    definition: {method: fqn, value: episurvey.published}

  - name: team
    description: The study's own models alone.
    definition: {method: package, value: team}
