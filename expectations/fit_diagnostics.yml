batches:
  - query: select fit, design_effect from this
    identify: [fit]
    expectations:
      plausible_design_effect:
        type: expect_column_values_to_be_between
        kwargs: {column: design_effect, max_value: 10}
        on_failure: warn
        message: >
          A design effect is over 10. Check that household_id and participant_id identify
          households and people.
