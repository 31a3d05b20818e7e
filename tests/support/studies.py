"""Making studies and running the command on them."""

import subprocess
import sys
from pathlib import Path

import duckdb
import numpy as np
import pandas as pd
import pytest
import yaml

from episurvey.paths import PROJECT

FIXTURES = Path(__file__).parents[1] / "fixtures"


def shared(name):
    """Other people's data, which may not be kept in this repository."""
    path = PROJECT.parent / "shared" / "data" / name
    if not path.exists():
        pytest.skip(f"needs {name} in ../shared/data; docs/validation.md says where to get it")
    return path


def episurvey(*arguments, status=0, **options):
    command = [sys.executable, "-m", "episurvey", *map(str, arguments)]
    done = subprocess.run(command, capture_output=True, text=True, **options)
    assert done.returncode == status, done.stdout + done.stderr
    assert "Traceback" not in done.stdout + done.stderr
    return done


def write_study(folder, settings=None, **inputs):
    """Each input is a data frame, CSV text, or a mapping of file names to those or to bytes."""
    (folder / "inputs").mkdir(parents=True, exist_ok=True)
    if settings is not None:
        (folder / "study.yml").write_text(yaml.safe_dump(settings))
    for name, given in inputs.items():
        many = isinstance(given, dict)
        files = {f"{name}/{k}": v for k, v in given.items()} if many else {f"{name}.csv": given}
        for file, content in files.items():
            path = folder / "inputs" / file
            path.parent.mkdir(exist_ok=True)
            text = content.to_csv(index=False) if isinstance(content, pd.DataFrame) else content
            path.write_bytes(text.encode() if isinstance(text, str) else text)
    return folder


def revise(folder):
    """Raises the published layer's positivity by 1%, so that there is something new to publish."""
    with duckdb.connect(folder / "warehouse.duckdb") as connection:
        connection.execute("update published.positivity set estimate = estimate * 1.01")


def counts(share, days=21, regions=("North", "South"), tested=400):
    """Counted swabs at a constant true share."""
    dates = pd.date_range("2020-05-01", periods=days).strftime("%Y-%m-%d")
    names = ["date", "region", "age_group"]
    table = pd.MultiIndex.from_product([dates, regions, ["0-39", "40+"]], names=names).to_frame(
        index=False
    )
    positive = np.random.default_rng(0).binomial(tested, share, len(table))
    return table.assign(n_tested=tested, n_positive=positive)


POPULATION = """region,age_group,population
North,0-39,1000
North,40+,3000
South,0-39,4000
South,40+,2000
"""

DEMO_SETTINGS = """simulated: true
serology: {age_groups: [17, 40], max_age: 69}
"""
