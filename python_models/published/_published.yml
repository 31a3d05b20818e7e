models:
  - name: disclosure_control
    description: >
      One row for each row that may be published, as a struct in the column named after its table.
      One model does all the tables, because a count that is hidden in one must not follow from
      another.
