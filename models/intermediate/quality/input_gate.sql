with faults as (
    select message from {{ ref('findings') }}
    where severity = 'error'
)

{{ gate('faults', 'mend the inputs first.') }}
