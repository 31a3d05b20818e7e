with faults as (
    select suite || ': ' || message as message from {{ ref('expectations') }}
    where not success and on_failure = 'block'
)

{{ gate('faults', 'the results failed these checks.') }}
