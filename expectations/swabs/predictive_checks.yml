batches:
  - query: |
      select analysis, outcome, count(*) filter (not is_inside) / count(*) as share_outside,
          -- In standard errors above a tenth, so that chance alone does not trip it.
          (share_outside - 0.1) / sqrt(0.09 / count(*)) as excess
      from this where analysis in (select analysis from results.headline)
      group by analysis, outcome, region = 'all', age_group = 'all'
    identify: [analysis, share_outside]
    expectations:
      fits_the_data:
        type: expect_column_values_to_be_between
        kwargs: {column: excess, max_value: 2}
        on_failure: warn
        message: >
          The data scatter more than the headline's model allows, so its intervals are probably too
          narrow. Add terms to a model of your own, or for counts set swabs.design_effect.
