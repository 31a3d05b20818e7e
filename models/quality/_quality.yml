models:
  - name: rejected_rows
    description: >
      One row for each faulty input row, with its first fault. It can hold person-level values.
    columns:
      - name: input
        data_type: varchar
        description: The input's name.
      - name: file
        data_type: varchar
        description: The file, relative to inputs/.
      - name: row
        data_type: bigint
        quote: true
        description: >
          The line or sheet row, counting the header. In Parquet the first record is 1.
      - name: column
        data_type: varchar
        quote: true
        description: >
          The column, under the header that study.yml maps it to. Null where the whole row is at
          fault.
      - name: value
        data_type: varchar
        description: The value.
      - name: reason
        data_type: varchar
        description: What is wrong, and what to do.

  - name: excluded_rows
    description: How many valid rows were out of scope, by input and reason.
    columns:
      - name: input
        data_type: varchar
        description: The input's name.
      - name: reason
        data_type: varchar
        description: Why the rows are out of scope.
      - name: n_rows
        data_type: bigint
        description: Rows excluded for this reason.

  - name: input_summary
    description: One row for each input. An absent input has zeros.
    data_tests:
      - holds: {arguments: {condition: n_read = n_used + n_excluded + n_rejected}}
    columns:
      - name: input
        data_type: varchar
        description: The input's name.
      - name: n_read
        data_type: bigint
        description: >
          Rows below the header that are not blank. The other three counts add up to it.
      - name: n_used
        data_type: bigint
        description: Rows that reach the results.
      - name: n_excluded
        data_type: bigint
        description: Valid rows that are out of scope; see excluded_rows.
      - name: n_rejected
        data_type: bigint
        description: Faulty rows; see rejected_rows.

  - name: findings
    description: What a build has to say about its inputs. It can quote person-level values.
    columns:
      - name: severity
        data_type: varchar
        description: An error stops the build before any fit. A warning or a note does not.
      - name: input
        data_type: varchar
        description: The input concerned, or null where it is the whole study.
      - name: finding
        data_type: varchar
        description: A fixed name for this kind of finding.
      - name: message
        data_type: varchar
        description: What was found, and what to do.

  - name: expectations
    description: One row for each Great Expectations expectation that had rows to check.
    columns:
      - name: stage
        data_type: varchar
        description: >
          `input` or `result`.
      - name: suite
        data_type: varchar
        description: The input or result table.
      - name: expectation
        data_type: varchar
        description: Its name in the suite's file.
      - name: on_failure
        data_type: varchar
        description: >
          `warn` or `block`.
      - name: success
        data_type: boolean
        description: Whether the data met it.
      - name: n_unexpected
        data_type: bigint
        description: Rows of its query that did not.
      - name: description
        data_type: varchar
        description: What a failure means.
      - name: message
        data_type: varchar
        description: For a failure, that with examples, which can be person-level.
