models:
  - name: stg_texts
    description: >
      One row for each distinct text in each column of each file, IDs aside. A file that has not
      changed is not looked at again.

  - name: stg_distinct_values
    description: Those texts, tidied. Values are parsed from here, once, and not row by row.

  - name: stg_date_values
    description: >
      The distinct texts of date columns, parsed. All of a file's values for a column vote on the
      order of day and month.

  - name: stg_number_values
    description: >
      The distinct texts of number columns, parsed. All of a file's values for a column vote on
      the decimal mark.

  - name: stg_age_group_values
    description: The distinct texts of age-group columns, written as 17-24 or 70+.

  - name: stg_values
    description: >
      Each distinct text with its value in standard form, or else the reason why it has none.
    data_tests:
      - unique_key: {arguments: {columns: [input, file_number, column_name, text]}}
