-- A view, because this input can be very large and only one model reads it.
{{ config(materialized='view', dated_by='reported_at') }}

{{ stage_input('app_reports', flag_present=['fatigue'] + app_symptoms(), dated_by='reported_at') }}
