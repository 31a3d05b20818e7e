"""What the macros need of dbt when sqlfluff renders them."""

from episurvey.sources import dbt_project

execute = False
model = {}


def var(name):
    return dbt_project()["vars"][name]
