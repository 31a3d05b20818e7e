"""The commands. Each imports what it needs when it runs, so that --help and `query` start fast."""

import os
import sys
from datetime import datetime
from pathlib import Path
from typing import Any

import click

from episurvey import __version__
from episurvey.errors import EpisurveyError
from episurvey.simulate import DEMO, Plan
from episurvey.study import Study

_folder = click.argument("folder", metavar="DIR", type=Path)


def _size(name: str, help_text: str, default: int | None = None) -> Any:
    sizes = click.IntRange(0, 50_000_000)
    return click.option(name, type=sizes, metavar="N", default=default, help=help_text)


class _InOrderOfUse(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(self.commands)


@click.group(cls=_InOrderOfUse, context_settings={"show_default": True})
@click.version_option(__version__, message="%(version)s")
def app() -> None:
    """Population estimates from infection surveys. DIR is a study's folder."""


@app.command(short_help="Start a study.")
@_folder
def init(folder: Path) -> None:
    """Start a study: a commented study.yml and a template for each input."""
    from episurvey.scaffold import init_study

    study = init_study(folder)
    print(f"Made {study.settings_file} and a template for each input in {study.inputs}")
    print("Fill in or replace the templates that you need, then run `episurvey check` on it.")


@app.command(short_help="Make a study with simulated inputs.")
@_folder
@_size("--swabs", "Swab visits.", Plan.swabs)
@_size("--serology-samples", "Default: 1 for each 100 swabs.")
@_size("--app-users", "Default: 1 for each 40 swabs.")
@click.option(
    "--seed",
    type=click.IntRange(0, 2**62),
    metavar="S",
    default=Plan.seed,
    help="Decides every draw.",
)
@click.option("--demo", is_flag=True, help="Add PHE's real serology counts, and more analyses.")
@click.option("--peaked", is_flag=True, help="Let the autumn wave peak.")
def simulate(
    folder: Path,
    swabs: int,
    serology_samples: int | None,
    app_users: int | None,
    seed: int,
    demo: bool,
    peaked: bool,
) -> None:
    """Make a study with simulated inputs, and its true values in truth/."""
    from episurvey.simulate.study import simulate_study

    def scaled(given: int | None, usual: int) -> int:
        return usual * swabs // Plan.swabs if given is None else given

    n_samples = scaled(serology_samples, Plan.serology_samples)
    n_users = scaled(app_users, DEMO.app_users if demo else Plan.app_users)
    study = simulate_study(folder, Plan(swabs, n_samples, n_users, seed, demo, peaked))
    print(f"Simulated {swabs:,} swabs, {n_samples:,} blood samples and {n_users:,} app users")
    print(f"The inputs are in {study.inputs}")
    print(f"The true values are in {study.folder / 'truth'}")


@app.command()
@_folder
def check(folder: Path) -> None:
    """Read and validate the inputs. It fits nothing."""
    from episurvey.cli import summary
    from episurvey.warehouse import dbt

    study = Study.open(folder)
    with study.lock(), summary.explaining_blocks(study):
        summary.print_build(study, dbt.build(study, dbt.CHECK, summary.progress()))
    print(f"\nThe inputs can be built. The Data Docs are {study.data_docs / 'index.html'}")


@app.command(context_settings={"allow_extra_args": True})
@_folder
@click.option("--select", "-s", multiple=True, help="dbt selectors, such as +growth.")
@click.pass_context
def build(context: click.Context, folder: Path, select: tuple[str, ...]) -> None:
    """Run dbt build on a study, with progress and a summary."""
    from episurvey.cli import summary
    from episurvey.warehouse import dbt

    if context.args and not select:
        context.fail(f"Unexpected argument: {context.args[0]}")
    study = Study.open(folder)
    selection = [f"--select={each}" for each in [*select, *context.args]]
    with study.lock(), summary.explaining_blocks(study):
        summary.print_build(study, dbt.build(study, selection, summary.progress()))
    print(f"\nThe results are in {study.warehouse}, in the schemas results and quality.")
    if study.published.exists():
        print(
            "`episurvey query` reads the last release until the next refresh, or with --warehouse "
            "these."
        )


@app.command()
@_folder
@click.option(
    "--as-of",
    type=click.DateTime(["%Y-%m-%d"]),
    metavar="DATE",
    help="Use only data up to this day.",
)
def refresh(folder: Path, as_of: datetime | None) -> None:
    """Check, build, audit and publish, with the report."""
    from episurvey import orchestration
    from episurvey.warehouse.validate import validated_settings

    study = Study.open(folder)
    validated_settings(study)
    with study.lock():
        print("Starting Prefect", flush=True)
    orchestration.refresh(study, as_of.date() if as_of else None)


@app.command()
@_folder
@click.option("--cron", required=True, metavar="EXPR", help="When, such as '0 6 * * 5'.")
@click.option("--timezone", default="UTC", help="The time zone of that schedule.")
def serve(folder: Path, cron: str, timezone: str) -> None:
    """Refresh on a schedule, until stopped."""
    from episurvey import orchestration
    from episurvey.warehouse.validate import validated_settings

    study = Study.open(folder)
    validated_settings(study)
    orchestration.serve(study, cron, timezone, lambda message: print(message, flush=True))


@app.command(short_help="Write the report again.")
@_folder
def report(folder: Path) -> None:
    """Write published/report.html again, from the published results."""
    from episurvey.report.page import write_report
    from episurvey.settings import load_settings

    study = Study.open(folder)
    map_file = study.map_file(load_settings(study.settings_file).report.map)
    write_report(study.published.resolve(), map_file)
    print(f"The report is {study.published / 'report.html'}")


@app.command(
    "dbt",
    short_help="Run any dbt command on a study.",
    context_settings={"ignore_unknown_options": True},
)
@_folder
@click.argument("arguments", metavar="-- ARGS", nargs=-1, type=click.UNPROCESSED)
def run_dbt(folder: Path, arguments: tuple[str, ...]) -> None:
    """Run any dbt command on a study: episurvey dbt DIR -- docs generate."""
    from episurvey.warehouse import dbt

    sys.exit(dbt.run(Study.open(folder), arguments))


@app.command(short_help="Run read-only SQL on the results.")
@_folder
@click.argument("sql")
@click.option("--format", "output", type=click.Choice(["table", "csv", "json"]), default="table")
@click.option("--warehouse", is_flag=True, help="Read the warehouse, person-level rows included.")
def query(folder: Path, sql: str, output: str, warehouse: bool) -> None:
    """Run read-only SQL on the published results, or on the warehouse if there are none."""
    from episurvey.cli.query import print_query

    print_query(Study.open(folder), sql, output, warehouse=warehouse)


def main() -> None:
    try:
        app(prog_name="episurvey")
    except EpisurveyError as error:
        print(f"Error: {error}", file=sys.stderr)
        sys.exit(error.exit_status)
    except OSError as error:
        place = f"{os.fsdecode(error.filename)}: " if error.filename else ""
        print(f"Error: {place}{error.strerror or error}", file=sys.stderr)
        sys.exit(1)
