-- Each source adds columns of its own.
select * from {{ source('study_yml', 'settings') }}
