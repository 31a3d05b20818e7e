"""Running commands and measuring them."""

import argparse
import json
import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import duckdb
import numpy as np
import pandas as pd
import psutil
from scipy import stats

from episurvey.study import Study
from episurvey.warehouse.direct import DirectBuild

EPISURVEY = [sys.executable, "-m", "episurvey"]
# The kind of margin that a row of results stands for.
LEVEL = """
    case when region != 'all' then 'regions' when age_group != 'all' then 'ages' else 'national' end
"""


@dataclass(frozen=True)
class Cost:
    seconds: float
    cpu_seconds: float
    peak_gb: float  # of all the command's processes together
    output: str

    def __str__(self) -> str:
        return f"{self.seconds:.1f} s, {self.cpu_seconds:.1f} CPU s, {self.peak_gb:.2f} GB"


def measure(*command: object, **environment: str) -> Cost:
    started = time.perf_counter()
    with subprocess.Popen(
        list(map(str, command)), stdout=subprocess.PIPE, text=True, env=os.environ | environment
    ) as process:
        peak = ThreadPoolExecutor(1).submit(_peak_memory, psutil.Process(process.pid))
        output = process.stdout.read() if process.stdout else ""
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"{command} failed:\n{output}")
    seconds = time.perf_counter() - started
    return Cost(seconds, usage.ru_utime + usage.ru_stime, peak.result() / 1e9, output)


def _peak_memory(process: psutil.Process) -> int:
    peak = 0
    while process.is_running():
        with suppress(psutil.Error):
            family = [process, *process.children(recursive=True)]
            peak = max(peak, sum(member.memory_info().rss for member in family))
        time.sleep(0.2)
    return peak


def episurvey(*arguments: object, **environment: str) -> Cost:
    return measure(*EPISURVEY, *arguments, **environment)


def simulate_swabs(study: Path, *options: object, settings: str | None = None) -> Path:
    """A simulated study with no serology and no app."""
    episurvey("simulate", study, "--serology-samples", 0, "--app-users", 0, *options)
    if settings is not None:
        (study / "study.yml").write_text(f"simulated: true\n{settings}\n")
    return study


def forget_build(study: Path) -> None:
    (study / "warehouse.duckdb").unlink(missing_ok=True)
    for name in ("fits", "data_docs", ".episurvey"):
        shutil.rmtree(study / name, ignore_errors=True)


def add_baseline(parser: argparse.ArgumentParser) -> None:
    """The option's value becomes the environment under which that checkout's code runs."""
    parser.add_argument(
        "--baseline",
        metavar="CHECKOUT",
        type=lambda folder: {"PYTHONPATH": str(Path(folder, "src").resolve())},
        help="also measure the code in this other checkout",
    )


def seed_parser(description: str | None, default: int) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--seeds", type=int, default=default, help="run seeds 1 to this")
    return parser


def asked_seeds(description: str | None, default: int) -> range:
    return range(1, seed_parser(description, default).parse_args().seeds + 1)


def built_surveys(seeds: range, swabs: str, tables: list[str], *options: str) -> Iterator[Path]:
    """A simulated survey for each seed, built as far as `tables` under the settings `swabs`."""
    for seed in seeds:
        with tempfile.TemporaryDirectory() as folder:
            settings = f"seed: {seed}\nswabs: {swabs}"
            study = simulate_swabs(Path(folder), "--seed", seed, *options, settings=settings)
            with DirectBuild(Study(study)) as warehouse:
                for table in tables:
                    warehouse.build(table)
            yield study
        print(f"seed {seed} done", flush=True)


def query(study: Path, sql: str) -> pd.DataFrame:
    """SQL on a study's warehouse, with each file of truth/ as a view named true_NAME."""
    with duckdb.connect(study / "warehouse.duckdb", read_only=True) as connection:
        for path in (study / "truth").glob("*.csv"):
            connection.register(f"true_{path.stem}", connection.read_csv(path))
        return connection.sql(sql).df()


def random_halves(counts: pd.DataFrame, seed: int) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Each swab goes to one of two tables of the same rows."""
    rng = np.random.default_rng(seed)
    tested, positive = (counts[name].to_numpy(int) for name in ("n_tested", "n_positive"))
    found = rng.binomial(positive, 0.5)
    size = found + rng.binomial(tested - positive, 0.5)
    rest = counts.assign(n_tested=tested - size, n_positive=positive - found)
    return counts.assign(n_tested=size, n_positive=found), rest


def held_out_loss(counts: pd.DataFrame, predicted: object) -> float:
    """The negative log likelihood."""
    return -float(stats.binom.logpmf(counts["n_positive"], counts["n_tested"], predicted).sum())


def report(name: str, measured: object, target: str, met: bool) -> None:
    print(f"{name}: {measured} (target {target}: {'met' if met else 'MISSED'})", flush=True)


def slowest(study: Path, count: int = 8) -> str:
    """The models that took longest in the study's last build."""
    nodes = json.loads((study / ".episurvey/target/run_results.json").read_text())["results"]
    nodes.sort(key=lambda node: -node["execution_time"])
    return ", ".join(
        f"{n['unique_id'].split('.')[2]} {n['execution_time']:.1f} s" for n in nodes[:count]
    )
