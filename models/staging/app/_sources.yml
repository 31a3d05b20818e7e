# The one definition of these inputs: the reader, `episurvey init` and the parsing of values use it.
sources:
  - name: app
    description: The symptom app's files.
    schema: raw
    loader: episurvey
    tables:
      - name: app_users
        description: One row for each user of the symptom app, as text.
        config:
          meta:
            requires: [user_id, year_of_birth, sex, region or nhs_region or local_authority]
        columns:
          - name: user_id
            description: >
              Identifies the user. A later file's row with the same ID corrects an earlier one.
            config: {meta: {type: id, needs_value: true}}
          - name: year_of_birth
            description: The year of birth.
            config: {meta: {type: integer, minimum: 1900, maximum: 2199, needs_value: true}}
          - name: sex
            description: The sex.
            config: {meta: {type: word, vocabulary: sex}}
          - name: region
            description: One of the population's regions. Taken from the district where empty.
            config: {meta: {type: place, vocabulary: region}}
          - name: nhs_region
            description: The region in the population's second geography, where region is not given.
            config: {meta: {type: place, vocabulary: region}}
          - name: local_authority
            description: The district.
            config: {meta: {type: place}}

      - name: app_reports
        description: One row for each report, as text. A day's last report stands for that day.
        config:
          meta:
            requires: [user_id, reported_at, healthy]
        columns:
          - name: user_id
            description: A user of app_users.
            config: {meta: {type: id, needs_value: true}}
          - name: reported_at
            description: >
              The date, with or without a time. It counts as written, in its own time zone.
            config: {meta: {type: timestamp, needs_value: true}}
          - name: healthy
            description: Whether the user felt as healthy as normal.
            config: {meta: {type: boolean, vocabulary: healthy, needs_value: true}}
          - name: fatigue
            description: No, mild or severe. Significant counts as severe.
            config: {meta: {type: choice, vocabulary: fatigue}}
          - name: loss_of_smell
            description: Loss of smell or taste.
            config: {meta: {type: boolean, vocabulary: symptom}}
          - name: persistent_cough
            description: A persistent cough.
            config: {meta: {type: boolean, vocabulary: symptom}}
          - name: skipped_meals
            description: Skipped meals.
            config: {meta: {type: boolean, vocabulary: symptom}}
          - name: fever
            description: A fever.
            config: {meta: {type: boolean, vocabulary: symptom}}
          - name: chills_or_shivers
            description: Chills or shivers.
            config: {meta: {type: boolean, vocabulary: symptom}}
          - name: shortness_of_breath
            description: Unusual shortness of breath, of any grade.
            config: {meta: {type: boolean, vocabulary: symptom}}
          - name: hoarse_voice
            description: A hoarse voice.
            config: {meta: {type: boolean, vocabulary: symptom}}
          - name: chest_pain
            description: Chest pain or tightness.
            config: {meta: {type: boolean, vocabulary: symptom}}
          - name: abdominal_pain
            description: Abdominal pain.
            config: {meta: {type: boolean, vocabulary: symptom}}
          - name: diarrhoea
            description: Diarrhoea.
            config: {meta: {type: boolean, vocabulary: symptom}}
          - name: headache
            description: A headache.
            config: {meta: {type: boolean, vocabulary: symptom}}
          - name: delirium
            description: Confusion, disorientation or drowsiness.
            config: {meta: {type: boolean, vocabulary: symptom}}
          - name: eye_soreness
            description: Sore eyes.
            config: {meta: {type: boolean, vocabulary: symptom}}
          - name: dizzy_light_headed
            description: Dizziness.
            config: {meta: {type: boolean, vocabulary: symptom}}
          - name: sore_throat
            description: A sore throat.
            config: {meta: {type: boolean, vocabulary: symptom}}
          - name: unusual_muscle_pains
            description: Strong muscle pains.
            config: {meta: {type: boolean, vocabulary: symptom}}
          - name: red_welts_on_face_or_lips
            description: Welts, or a swollen face or lips.
            config: {meta: {type: boolean, vocabulary: symptom}}
          - name: blisters_on_feet
            description: Sores or blisters on the feet.
            config: {meta: {type: boolean, vocabulary: symptom}}

      - name: app_tests
        description: One row for each test that a user reported, as text.
        config:
          meta:
            requires: [user_id, test_date, result]
        columns:
          - name: user_id
            description: A user of app_users.
            config: {meta: {type: id, needs_value: true}}
          - name: test_date
            description: The day of the test. Without it the test is left out.
            config: {meta: {type: timestamp}}
          - name: result
            description: Positive, negative, failed or waiting.
            config: {meta: {type: choice, vocabulary: result}}
          - name: invited
            description: Whether the study invited the user to it.
            config: {meta: {type: boolean, vocabulary: yes_no}}
          - name: mechanism
            description: A swab of any kind, spit, blood or other. Only swabs and spit count.
            config: {meta: {type: choice, vocabulary: mechanism}}
