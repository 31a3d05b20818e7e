models:
  - name: stg_serology_samples
    description: One row for each row of serology_samples, typed, with its first fault.

  - name: stg_serology_counts
    description: One row for each row of serology_counts, typed, with its first fault.

  - name: stg_assay_validation
    description: One row for each row of assay_validation, typed, with its first fault.

  - name: stg_assays
    description: One row for each assay that study.yml describes.

  - name: stg_collections
    description: The settings of each collection that study.yml names; under null, the rest's.
