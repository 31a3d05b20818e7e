batches:
  - query: |
      select file, row_number, n_equivocal / (n_positive + n_equivocal + n_negative) as equivocal_share
      from this where status = 'used' and n_positive + n_equivocal + n_negative >= 50
    identify: [file, row_number]
    expectations:
      few_equivocal:
        type: expect_column_values_to_be_between
        kwargs: {column: equivocal_share, max_value: 0.2}
        on_failure: warn
        message: >
          Over 20% of a count is equivocal. Check the order of the columns.

  - query: |
      select collection, assay, start_date, count(distinct file) as n_files
      from this where status = 'used'
      group by collection, assay, start_date, end_date, region_key, nhs_region_key, age_group, sex, ethnicity, levels
    identify: [collection, assay, start_date]
    expectations:
      one_file_a_cell:
        type: expect_column_values_to_be_between
        kwargs: {column: n_files, max_value: 1}
        on_failure: warn
        message: >
          Counts for one cell come from several files, and were added up. If one file replaces
          another, remove the older.
