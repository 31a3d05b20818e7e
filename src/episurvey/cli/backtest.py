"""`episurvey backtest`: build, refit, and bring the scores into the warehouse."""

from datetime import date

from episurvey.cli import summary
from episurvey.cli.table import print_table
from episurvey.sources import parts
from episurvey.study import Study
from episurvey.warehouse import dbt
from episurvey.warehouse.connection import connect
from episurvey.warehouse.validate import validated_settings


def run_backtest(study: Study, every: int, start: date | None) -> None:
    settings, say = validated_settings(study), summary.progress()
    with study.lock(), summary.explaining_blocks(study):
        dbt.build(study, [], say)
        for backtest in parts("backtest", "backtest").values():
            backtest(study, settings, every, start, say)
        dbt.build(
            study,
            [f"--select={selector}" for selector in parts("backtest", "REBUILT").values()],
            say,
        )
        with connect(study.warehouse) as connection:
            for scores in parts("summary", "backtest_scores").values():
                title, *table = scores(connection)
                print(f"\n{title}")
                print_table(*table)
    print("\nThe next refresh will publish the backtest, and draw it in the report.")
