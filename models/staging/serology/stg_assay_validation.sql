{{ stage_input('assay_validation') }}
