"""Running commands and measuring them."""

import os
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path

import duckdb
import pandas as pd

EPISURVEY = [sys.executable, "-m", "episurvey"]


@dataclass(frozen=True)
class Cost:
    seconds: float
    cpu_seconds: float
    peak_gb: float  # of the largest process
    output: str

    def __str__(self) -> str:
        return f"{self.seconds:.1f} s, {self.cpu_seconds:.1f} CPU s, {self.peak_gb:.2f} GB"


def measure(*command: object, **environment: str) -> Cost:
    started = time.perf_counter()
    with subprocess.Popen(
        list(map(str, command)), stdout=subprocess.PIPE, text=True, env=os.environ | environment
    ) as process:
        output = process.stdout.read() if process.stdout else ""
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"{command} failed:\n{output}")
    peak = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e9
    return Cost(time.perf_counter() - started, usage.ru_utime + usage.ru_stime, peak, output)


def episurvey(*arguments: object, **environment: str) -> Cost:
    return measure(*EPISURVEY, *arguments, **environment)


def query(study: Path, sql: str) -> pd.DataFrame:
    """SQL on a study's warehouse, with each file of truth/ as a view named true_NAME."""
    with duckdb.connect(study / "warehouse.duckdb", read_only=True) as connection:
        for path in (study / "truth").glob("*.csv"):
            connection.register(f"true_{path.stem}", connection.read_csv(path))
        return connection.sql(sql).df()


def report(name: str, measured: object, target: str, met: bool) -> None:
    print(f"{name}: {measured} (target {target}: {'met' if met else 'MISSED'})", flush=True)
