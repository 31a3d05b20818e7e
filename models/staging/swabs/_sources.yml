# The one definition of these inputs: the reader, `episurvey init` and the parsing of values use it.
sources:
  - name: swabs
    description: The swab survey's files.
    schema: raw
    loader: episurvey
    tables:
      - name: visits
        description: One row for each visit, as text.
        config:
          meta:
            requires: [visit_date, result or ct_n ct_s ct_orf1ab]
            declares: [factors, outcomes]
        columns:
          - name: visit_id
            description: >
              Identifies the visit. A later file's row with the same ID corrects an earlier one.
            config: {meta: {type: id}}
          - name: participant_id
            description: Links a person's visits. Without it each visit stands alone.
            config:
              meta:
                type: id
                also_called: [record_id, person_id, subject_id, patient_id]
          - name: household_id
            description: Links the people who live together.
            config:
              meta:
                type: id
                also_called: [hh_id, household]
          - name: visit_date
            description: The day of the swab.
            config:
              meta:
                type: date
                needs_value: true
                also_called: [date, day, swab_date, sample_date, test_date, specimen_date,
                  collection_date, week, week_start, week_ending, year_week, fecha, data, datum,
                  jour, semaine, semana, woche, settimana]
          - name: age
            description: Years at the visit.
            config:
              meta:
                type: age
                minimum: 0
                maximum: 120
                also_called: [age_years, age_at_visit, edad, idade, alter, eta]
          - name: date_of_birth
            description: Gives the age at each visit, in a file with no age.
            config:
              meta:
                type: date
                instead_of: age
                also_called: [dob, birth_date, fecha_nacimiento, data_nascimento,
                  date_de_naissance, geburtsdatum, data_di_nascita]
          - name: age_group
            description: Such as 17-24, in a file with no age. These become the model's age groups.
            config:
              meta:
                type: age_group
                instead_of: age
                also_called: [age_band, age_grp, age_class, age_range, age_category, grupo_edad,
                  faixa_etaria, classe_age, altersgruppe, fascia_eta]
          - name: sex
            description: One of the population's sexes.
            config:
              meta:
                type: word
                vocabulary: sex
                also_called: [gender, sexo, sexe, geschlecht, sesso]
          - name: region
            description: One of the population's regions.
            config:
              meta:
                type: place
                vocabulary: region
                also_called: [site, state, province, canton, area, location, geo, provincia,
                  estado, regiao, regione, bundesland, denominazione_regione]
          - name: local_authority
            description: The district, which decides whether the area is boosted.
            config: {meta: {type: place}}
          - name: result
            description: Positive, negative, void or pending. It wins over the Ct values.
            config:
              meta:
                type: choice
                vocabulary: result
                also_called: [test_result, pcr, pcr_result, positive, resultado, resultat,
                  ergebnis, esito, risultato]
          - name: ct_n
            description: Ct value of the N gene; empty or 0 where not detected.
            config: {meta: {type: number, vocabulary: ct, minimum: 0, maximum: 60}}
          - name: ct_s
            description: Ct value of the S gene; empty or 0 where not detected.
            config: {meta: {type: number, vocabulary: ct, minimum: 0, maximum: 60}}
          - name: ct_orf1ab
            description: Ct value of ORF1ab; empty or 0 where not detected.
            config: {meta: {type: number, vocabulary: ct, minimum: 0, maximum: 60}}
          - name: symptoms
            description: Whether any symptom was reported at this visit.
            config: {meta: {type: boolean, vocabulary: yes_no}}
          - name: work_location
            description: One of home, outside_home, both and not_applicable.
            config: {meta: {type: choice, vocabulary: work_location}}
          - name: patient_facing
            description: Whether the job involves contact with patients.
            config: {meta: {type: boolean, vocabulary: yes_no}}
          - name: resident_facing
            description: Whether the job involves contact with care-home residents.
            config: {meta: {type: boolean, vocabulary: yes_no}}
          - name: ethnicity
            description: The ethnic group, in the study's own words.
            config: {meta: {type: word}}
          - name: household_size
            description: People in the household. Derived from household_id where empty.
            config: {meta: {type: integer, minimum: 1, maximum: 1000}}
          - name: n_children
            description: People under 16 in the household. Derived from household_id where empty.
            config: {meta: {type: integer, minimum: 0, maximum: 1000}}
          - name: contact_hospital
            description: Recent contact with a hospital, as no, self or household.
            config: {meta: {type: choice, vocabulary: contact}}
          - name: contact_carehome
            description: Recent contact with a care home, as no, self or household.
            config: {meta: {type: choice, vocabulary: contact}}
          - name: period
            description: A round of sampling, for design-based estimates. Without it, fortnights.
            config: {meta: {type: id}}
          - name: variant
            description: A positive swab's lineage.
            config: {meta: {type: place}}
          - name: pathogen
            description: What was tested for, where rows are for several.
            config: {meta: {type: place, also_called: [virus, organism, target, agent]}}
          - name: result_date
            description: When the result became known. `--as-of` and backtests see nothing later.
            config: {meta: {type: date}}
          - name: survey_weight
            description: The sampling weight. Zero leaves the row out of the design-based estimates.
            config: {meta: {type: number, minimum: 0, maximum: 1000000000}}
          - name: survey_cluster
            description: The first-stage sampling unit, within its stratum.
            config: {meta: {type: id}}
          - name: survey_stratum
            description: The stratum of the sampling design.
            config: {meta: {type: id}}

      - name: swab_counts
        description: One row for each cell of counted swabs, as text. Rows for one cell add up.
        config:
          meta:
            requires: [date, n_tested, n_positive]
            settings: [dated_by, cumulative, has_totals]
            counted: {apart: [date, span_days, result_date, pathogen], measures: [n_tested, n_positive]}
            declares: [factors]
        columns:
          - name: date
            description: The day of the swabs, or the first day of their span.
            config:
              meta:
                type: date
                needs_value: true
                also_called: [day, swab_date, sample_date, test_date, specimen_date,
                  collection_date, week, week_start, week_ending, year_week, fecha, data, datum,
                  jour, semaine, semana, woche, settimana]
          - name: n_tested
            description: Swabs with a positive or negative result.
            config:
              meta:
                type: integer
                minimum: 0
                maximum: 2000000000
                needs_value: true
                also_called: [tested, tests, tests_all, total, samples, number_samples, swabs,
                  pruebas, testes, tamponi, testungen]
          - name: n_positive
            description: Positive swabs.
            config:
              meta:
                type: integer
                minimum: 0
                maximum: 2000000000
                needs_value: true
                also_called: [positive, positives, tests_all_pos, number_positive, positivos,
                  positifs, positiv, positivi]
                unmatched: "0"
          - name: region
            description: One of the population's regions. Taken from the district where empty.
            config:
              meta:
                type: place
                vocabulary: region
                also_called: [site, state, province, canton, area, location, geo, provincia,
                  estado, regiao, regione, bundesland, denominazione_regione]
          - name: local_authority
            description: The district.
            config: {meta: {type: place}}
          - name: age_group
            description: Such as 17-24 or 70+. These become the model's age groups.
            config:
              meta:
                type: age_group
                also_called: [age, age_band, age_grp, age_class, age_range, age_category,
                  grupo_edad, faixa_etaria, classe_age, altersgruppe, fascia_eta]
          - name: sex
            description: One of the population's sexes.
            config:
              meta:
                type: word
                vocabulary: sex
                also_called: [gender, sexo, sexe, geschlecht, sesso]
          - name: span_days
            description: >
              Days that the row covers. It is dated at the middle one, or the earlier of two.
            config: {meta: {type: integer, minimum: 1, maximum: 366}}
          - name: pathogen
            description: What was tested for, where rows are for several.
            config: {meta: {type: place, also_called: [virus, organism, target, agent]}}
          - name: result_date
            description: When the result became known. `--as-of` and backtests see nothing later.
            config: {meta: {type: date}}
          - name: last_date
            description: The last day that the row covers, in place of span_days.
            config: {meta: {type: date, instead_of: span_days}}

      - name: variant_counts
        description: One row for each variant in each cell of sequenced swabs, as text.
        config:
          meta:
            requires: [date, variant, n_sequenced]
            settings: [has_totals]
            counted: {apart: [date, span_days, pathogen], measures: [n_sequenced]}
        columns:
          - name: date
            description: The day of the swabs, or the first day of their span.
            config: {meta: {type: date, needs_value: true, also_called: [week, collection_date]}}
          - name: variant
            description: The lineage.
            config: {meta: {type: place, also_called: [lineage, clade, subtype]}}
          - name: n_sequenced
            description: Sequences of that lineage.
            config:
              meta:
                type: integer
                minimum: 0
                maximum: 2000000000
                needs_value: true
                also_called: [count, sequences]
          - name: region
            description: One of the population's regions.
            config: {meta: {type: place, vocabulary: region}}
          - name: span_days
            description: Days that the row covers. It is dated at the middle one.
            config: {meta: {type: integer, minimum: 1, maximum: 366}}
          - name: pathogen
            description: Whose variant it is, where there are several.
            config: {meta: {type: place}}

      - name: boosted_areas
        description: >
          One row for each oversampled district, as text. Without it, the ONS survey's list is used.
        config:
          meta:
            requires: [local_authority]
        columns:
          - name: local_authority
            description: The district.
            config: {meta: {type: place, needs_value: true}}
          - name: group
            description: Splits a region's boosted districts into several strata.
            config: {meta: {type: place}}

      - name: analyses
        description: One row for each swab analysis that study.yml asks for, with what it needs.
