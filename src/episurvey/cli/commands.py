"""The commands. Each imports what it needs when it runs, so that --help and `query` start fast."""

import os
import sys
from datetime import datetime
from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

import typer

from episurvey import __version__
from episurvey.errors import EpisurveyError
from episurvey.simulate import DEMO, Plan
from episurvey.study import Study

app = typer.Typer(
    no_args_is_help=True,
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,  # they would print local variables, and so health data
)

Folder = Annotated[Path, typer.Argument(metavar="DIR", help="The study's folder.")]


class Format(StrEnum):
    table = "table"
    csv = "csv"
    json = "json"


def _size(help_text: str) -> Any:
    return typer.Option(min=0, max=50_000_000, help=help_text)


def _print_version(asked: bool) -> None:
    if asked:
        print(__version__)
        raise typer.Exit


@app.callback()
def _episurvey(
    _version: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Print the version.")
    ] = False,
) -> None:
    """Population estimates from infection surveys."""


@app.command()
def init(folder: Folder) -> None:
    """Start a study: a commented study.yml and a template for each input."""
    from episurvey.scaffold import init_study

    study = init_study(folder)
    print(f"Made {study.settings_file} and a template for each input in {study.inputs}")
    print("Fill in or replace the templates that you need, then run `episurvey check` on it.")


@app.command()
def simulate(
    folder: Folder,
    swabs: Annotated[int, _size("Swab visits.")] = Plan.swabs,
    serology_samples: Annotated[int | None, _size("Default: 1 for each 100 swabs.")] = None,
    app_users: Annotated[int | None, _size("Default: 1 for each 40 swabs.")] = None,
    seed: Annotated[int, typer.Option(min=0, max=2**62, help="Decides every draw.")] = Plan.seed,
    demo: Annotated[
        bool, typer.Option("--demo", help="Add PHE's real serology counts, and more analyses.")
    ] = False,
    peaked: Annotated[bool, typer.Option("--peaked", help="Let the autumn wave peak.")] = False,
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
def check(folder: Folder) -> None:
    """Read and validate the inputs. It fits nothing."""
    from episurvey.cli import summary
    from episurvey.warehouse import dbt

    study = Study.open(folder)
    with study.lock(), summary.explaining_blocks(study):
        summary.print_build(study, dbt.build(study, dbt.CHECK, summary.progress()))
    print(f"\nThe inputs can be built. The Data Docs are {study.data_docs / 'index.html'}")


@app.command(context_settings={"allow_extra_args": True})
def build(
    context: typer.Context,
    folder: Folder,
    select: Annotated[
        list[str] | None, typer.Option("--select", "-s", help="dbt selectors, such as +growth.")
    ] = None,
) -> None:
    """Run dbt build on a study, with progress and a summary."""
    from episurvey.cli import summary
    from episurvey.warehouse import dbt

    if context.args and not select:
        context.fail(f"Unexpected argument: {context.args[0]}")
    study = Study.open(folder)
    selection = [f"--select={each}" for each in [*(select or []), *context.args]]
    with study.lock(), summary.explaining_blocks(study):
        summary.print_build(study, dbt.build(study, selection, summary.progress()))
    print(f"\nThe results are in {study.warehouse}, in the schemas results and quality.")
    if study.published.exists():
        print(
            "`episurvey query` reads the last release until the next refresh, or with --warehouse "
            "these."
        )


@app.command()
def refresh(
    folder: Folder,
    as_of: Annotated[
        datetime | None,
        typer.Option(formats=["%Y-%m-%d"], metavar="DATE", help="Use only data up to this day."),
    ] = None,
) -> None:
    """Check, build, audit and publish, with the report."""
    from episurvey import orchestration
    from episurvey.warehouse.validate import validated_settings

    study = Study.open(folder)
    validated_settings(study)
    with study.lock():
        print("Starting Prefect", flush=True)
    orchestration.refresh(study, as_of.date() if as_of else None)


@app.command()
def serve(
    folder: Folder,
    cron: Annotated[str, typer.Option(metavar="EXPR", help="When, such as '0 6 * * 5'.")],
    timezone: Annotated[str, typer.Option(help="The time zone of that schedule.")] = "UTC",
) -> None:
    """Refresh on a schedule, until stopped."""
    from episurvey import orchestration
    from episurvey.warehouse.validate import validated_settings

    study = Study.open(folder)
    validated_settings(study)
    orchestration.serve(study, cron, timezone, lambda message: print(message, flush=True))


@app.command()
def report(folder: Folder) -> None:
    """Write published/report.html again, from the published results."""
    from episurvey.report.page import write_report
    from episurvey.settings import load_settings

    study = Study.open(folder)
    map_file = study.map_file(load_settings(study.settings_file).report.map)
    write_report(study.published.resolve(), map_file)
    print(f"The report is {study.published / 'report.html'}")


@app.command("dbt", context_settings={"allow_extra_args": True, "ignore_unknown_options": True})
def run_dbt(context: typer.Context, folder: Folder) -> None:
    """Run any dbt command on a study: episurvey dbt DIR -- docs generate."""
    from episurvey.warehouse import dbt

    raise typer.Exit(dbt.run(Study.open(folder), context.args))


@app.command()
def query(
    folder: Folder,
    sql: Annotated[str, typer.Argument(metavar="SQL", help="One SELECT statement.")],
    output: Annotated[Format, typer.Option("--format", help="How to print rows.")] = Format.table,
    warehouse: Annotated[
        bool, typer.Option("--warehouse", help="Read the warehouse, person-level rows included.")
    ] = False,
) -> None:
    """Run read-only SQL on the published results, or on the warehouse if there are none."""
    from episurvey.cli.query import print_query

    print_query(Study.open(folder), sql, output.value, warehouse=warehouse)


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
