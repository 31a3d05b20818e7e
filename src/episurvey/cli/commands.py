"""The commands. Each imports what it needs when it runs, so that --help and `query` start fast."""

import atexit
import os
import sys
from contextlib import suppress
from datetime import datetime
from pathlib import Path
from typing import Any

import click
from click.core import ParameterSource

from episurvey import __version__
from episurvey.errors import EpisurveyError
from episurvey.simulate import Plan, source_sizes, usual_sizes
from episurvey.study import Study

_folder = click.argument("folder", metavar="DIR", type=Path)


def _size_options(command: Any) -> Any:
    """One for each source. Only the first has a default, since the others scale with it."""
    for place, (source, size) in reversed(list(enumerate(source_sizes().items()))):
        option = click.option(
            size.flag,
            source,
            type=click.IntRange(0, 50_000_000),
            metavar="N",
            default=None if place else size.usual,
            help=size.help,
        )
        command = option(command)
    return command


def _say(message: str) -> None:
    print(message, flush=True)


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
@_size_options
@click.option(
    "--seed",
    type=click.IntRange(0, 2**62),
    metavar="S",
    default=Plan.seed,
    help="Decides every draw.",
)
@click.option(
    "--demo",
    is_flag=True,
    help="Add PHE's real serology counts, districts, a variant and more analyses.",
)
@click.option("--peaked", is_flag=True, help="Let the autumn wave peak.")
@click.option(
    "--panel-days",
    type=click.IntRange(190, 1000),
    metavar="N",
    help="Visit the same households weekly for this long, through waves that infect most people.",
)
@click.option(
    "--immune-days",
    type=click.IntRange(60),
    metavar="N",
    help="How long an infection protects from another. Default: not at all.",
)
@click.option(
    "--vaccination",
    is_flag=True,
    help="Add a campaign. The vaccinated are infected half as often, and respond twice as often.",
)
@click.option(
    "--local",
    is_flag=True,
    help="Add a map, outbreaks that spread between neighbours, and districts with no swabs.",
)
@click.option(
    "--noisy",
    is_flag=True,
    help="Add noise that each day's swabs share, and results that come late.",
)
@click.option(
    "--winter", is_flag=True, help="Swabs for three pathogens, and a variant that takes over."
)
def simulate(
    folder: Path,
    seed: int,
    demo: bool,
    peaked: bool,
    panel_days: int | None,
    immune_days: int | None,
    vaccination: bool,
    local: bool,
    noisy: bool,
    winter: bool,
    **given: int | None,
) -> None:
    """Make a study with simulated inputs, and its true values in truth/."""
    from episurvey.simulate.study import simulate_study

    if peaked and panel_days:
        raise click.UsageError("A panel's waves peak already. Leave out --peaked.")
    if winter and any([demo, peaked, panel_days, immune_days, vaccination, local, noisy]):
        raise click.UsageError(
            "--winter has an epidemic of its own. Give it only sizes and a seed."
        )
    usual = usual_sizes(demo=demo)
    first = next(iter(usual))
    if click.get_current_context().get_parameter_source(first) is ParameterSource.DEFAULT:
        given[first] = usual[first]
    sizes = {name: size * (given[first] or 0) // usual[first] for name, size in usual.items()}
    sizes = {name: size * (name == first or not winter) for name, size in sizes.items()}
    sizes |= {name: size for name, size in given.items() if size is not None}
    plan = Plan(
        sizes, seed, demo, peaked, panel_days, immune_days or 0, vaccination, local, noisy, winter
    )
    study = simulate_study(folder, plan)
    *others, last = (f"{sizes[name]:,} {option.noun}" for name, option in source_sizes().items())
    print(f"Simulated {', '.join(others)} and {last}")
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
        unused = summary.unused_inputs(study)
    verdict = f"No row of {' or '.join(unused)} is used" if unused else "The inputs can be built"
    print(f"\n{verdict}. The Data Docs are {study.data_docs / 'index.html'}")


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
    selection = [f"--select={selector}" for selector in [*select, *context.args]]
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
        _say("Starting Prefect")
    orchestration.refresh(study, as_of.date() if as_of else None, _say)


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
    orchestration.serve(study, cron, timezone, _say)


@app.command(short_help="Refit as of past dates, and score the results.")
@_folder
@click.option("--every", type=click.IntRange(1, 366), default=7, metavar="DAYS", help="Default: 7.")
@click.option(
    "--from",
    "start",
    type=click.DateTime(["%Y-%m-%d"]),
    metavar="DATE",
    help="The first date. Default: half a year before the last.",
)
def backtest(folder: Path, every: int, start: datetime | None) -> None:
    """Refit as of past dates, and score the last day and the forecast. It publishes nothing."""
    from episurvey.cli.backtest import run_backtest

    run_backtest(Study.open(folder), every, start.date() if start else None)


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
    status = [1]
    atexit.register(_leave_without_teardown, status)  # the first to register is the last to run
    try:
        _run()
    except SystemExit as ending:
        status[0] = ending.code if isinstance(ending.code, int) else int(ending.code is not None)
        raise


def _run() -> None:
    try:
        app(prog_name="episurvey")
    except EpisurveyError as error:
        print(f"Error: {error}", file=sys.stderr)
        sys.exit(error.exit_status)
    except OSError as error:
        place = f"{os.fsdecode(error.filename)}: " if error.filename else ""
        print(f"Error: {place}{error.strerror or error}", file=sys.stderr)
        sys.exit(1)


def _leave_without_teardown(status: list[int]) -> None:
    """Prefect's server has native threads, which can crash the interpreter as it is torn down.

    A refresh that had published would then seem to have failed.
    """
    if "prefect.server.api.server" in sys.modules:
        for stream in (sys.stdout, sys.stderr):
            with suppress(OSError, ValueError):
                stream.flush()
        os._exit(status[0])
