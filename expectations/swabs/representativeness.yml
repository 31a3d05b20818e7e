batches:
  - query: |
      select region, age_group, sex, sample_share / population_share as sampling_ratio
      from this where population_share >= 0.05 and sample_share > 0
    identify: [region, age_group, sex]
    expectations:
      groups_are_sampled:
        type: expect_column_values_to_be_between
        kwargs: {column: sampling_ratio, min_value: 0.2}
        on_failure: warn
        message: >
          A large group has under a fifth of its share of swabs, so its weight rests on few
          people.
