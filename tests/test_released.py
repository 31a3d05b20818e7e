"""What is released keeps working: an addition passes, and a rename, removal or new type fails.

`fixtures/released.yml` lists it. This file reaches the product only as users do, by the command,
`import episurvey` and a study's files, so that no change to the modules calls for a change here.
"""

import inspect
import json
import os
import re
import shutil
import socket
import subprocess
import sys
from pathlib import Path

import duckdb
import pandas as pd
import pytest
import yaml

import episurvey

ROOT = Path(__file__).parents[1]
RELEASED = yaml.safe_load((ROOT / "tests" / "fixtures" / "released.yml").read_text())
COLUMNS = """
    select replace(schema_name, 'main', 'results') || '.' || table_name, column_name, data_type
    from duckdb_columns() where schema_name in ('main', 'results', 'quality') and not internal
    order by 1, column_index
"""


def run(*arguments, status=0, **environment):
    done = subprocess.run(
        [sys.executable, "-m", "episurvey", *map(str, arguments)],
        capture_output=True,
        text=True,
        env=os.environ | environment,
    )
    assert done.returncode == status, done.stdout + done.stderr
    return done.stderr if status else done.stdout


def query(folder, sql):
    return json.loads(run("query", folder, sql, "--format", "json"))


def lost(released, now, path=""):
    """What `now` lacks or has changed. It may have further keys, and further members of a set."""
    if isinstance(released, dict) and isinstance(now, dict):
        gone = [f"{path}/{key} is gone" for key in released if key not in now]
        kept = [key for key in released if key in now]
        return gone + [
            loss for key in kept for loss in lost(released[key], now[key], f"{path}/{key}")
        ]
    if isinstance(now, set):
        return [f"{path}/{member} is gone" for member in released if member not in now]
    return [] if released == now else [f"{path} was {released!r} and is {now!r}"]


def command_help(*command):
    """Its required arguments in order, and its flags."""
    usage, _, rest = run(*command, "--help").partition("\n")
    arguments = re.sub(r"\[.*?\](\.\.\.)?", "", usage).split()[2 + len(command) :]
    options = rest.partition("\nOptions:")[2].partition("\n\n")[0]
    flags = {}
    for entry in re.split(r"\n  (?=-)", options)[1:]:
        names, value, text = re.match(r"((?:-[\w-]+(?:, )?)+) ?(\S*)(.*)", entry, re.S).groups()
        text = " ".join(text.split())
        flag = {"takes_value": bool(value), "required": bool(re.search(r"[\[ ]required\]", text))}
        if value.startswith("["):
            flag["choices"] = set(value.strip("[]").split("|"))
        if default := re.search(r"\[default: ([^;\]]+)", text):
            flag["default"] = default[1]
        flags |= dict.fromkeys(names.split(", "), flag)
    return {"arguments": arguments, "flags": flags}


def signature(function):
    """Each parameter's place, where it has one, and its default."""
    found = {}
    for place, parameter in enumerate(inspect.signature(function).parameters.values()):
        found[parameter.name] = {
            "by_name": parameter.kind in (parameter.POSITIONAL_OR_KEYWORD, parameter.KEYWORD_ONLY)
        }
        if parameter.kind in (parameter.POSITIONAL_ONLY, parameter.POSITIONAL_OR_KEYWORD):
            found[parameter.name]["place"] = place
        if parameter.default is not parameter.empty:
            found[parameter.name]["default"] = parameter.default
    return found


def tables(database):
    found = {}
    with duckdb.connect(database.resolve(), read_only=True) as connection:
        for table, column, kind in connection.sql(COLUMNS).fetchall():
            found.setdefault(table, {})[column] = kind
    return found


def files(folder):
    return {
        str(path.relative_to(folder)): path.read_bytes()
        for path in folder.rglob("*")
        if path.is_file()
    }


def unpacked(folder):
    """The simulated study that the first release published, with no settings and no inputs."""
    shutil.unpack_archive(ROOT / "tests" / "fixtures" / "format_1.tar.xz", folder, filter="data")
    (folder / "inputs").mkdir()
    return folder


@pytest.fixture
def stored(tmp_path):
    return unpacked(tmp_path / "stored")


@pytest.fixture(scope="module")
def refreshed(tmp_path_factory):
    """The stored study after a refresh under the default settings."""
    folder = unpacked(tmp_path_factory.mktemp("released"))
    days = pd.date_range("2020-05-01", periods=12)
    counts = pd.DataFrame({"date": days, "n_tested": 2000, "n_positive": range(90, 114, 2)})
    counts.to_csv(folder / "inputs" / "swab_counts.csv", index=False)
    (folder / "expectations").mkdir()
    (folder / "expectations" / "own.yml").write_text(yaml.safe_dump(RELEASED["suite"]))
    run("refresh", folder)
    return folder


def test_the_comparison_lets_only_additions_pass():
    released = {"table": {"a": "DATE"}, "choices": ["x"], "default": [1]}
    now = {"table": {"a": "DATE", "b": "DATE"}, "choices": {"x", "y"}, "default": [1], "new": 1}
    assert lost(released, now) == []
    for change in ({"table": {"b": "DATE"}}, {"table": {"a": "VARCHAR"}}, {"choices": {"y"}}):
        assert len(lost(released, now | change)) == 1
    assert lost(released, now | {"default": [1, 2]}) == ["/default was [1] and is [1, 2]"]


@pytest.mark.parametrize("command", RELEASED["commands"])
def test_commands(command):
    released, now = RELEASED["commands"][command], command_help(*command.split()[1:])
    assert lost(released, now) == []
    required = {name for name, flag in now["flags"].items() if flag["required"]}
    assert required <= released["flags"].keys()


def test_inputs(tmp_path):
    run("init", tmp_path)
    now = {path.stem: set(pd.read_csv(path).columns) for path in tmp_path.glob("inputs/*.csv")}
    assert lost(RELEASED["inputs"], now) == []


def test_every_setting_is_accepted(stored):
    hexes = {"layout": "odd-r", "hexes": {"North": {"q": 0, "r": 0}}}
    (stored / "map.hexjson").write_text(json.dumps(hexes))
    (stored / "study.yml").write_text(yaml.safe_dump(RELEASED["settings"]))
    run("report", stored)
    (stored / "study.yml").write_text(yaml.safe_dump(RELEASED["settings"] | {"never_a_key": 1}))
    assert "never_a_key" in run("report", stored, status=2)


def test_defaults_and_the_record_of_a_release(refreshed):
    record = json.loads((refreshed / "releases" / "0002" / "release.json").read_text())
    assert lost(RELEASED["record"], set(record)) == []
    assert lost(RELEASED["defaults"], record["settings"]) == []
    # The record leaves out `compute`, so the study's own suite looks at the memory limit.
    sql = "select success from quality.expectations where expectation = 'default_memory_limit'"
    assert query(refreshed, sql) == [{"success": True}]


def test_tables_and_files(refreshed):
    everywhere, published = RELEASED["tables"], refreshed / "published"
    in_warehouse = everywhere | RELEASED["warehouse_tables"]
    assert lost(in_warehouse, tables(refreshed / "warehouse.duckdb")) == []
    in_release = everywhere | RELEASED["published_tables"]
    assert lost(in_release, tables(published / "results.duckdb")) == []
    assert lost(RELEASED["published_files"], set(files(published.resolve()))) == []
    results = {
        name: list(columns) for name, columns in in_release.items() if name.startswith("results.")
    }
    headers = {
        f"results.{path.stem}": set(pd.read_csv(path)) for path in published.glob("csv/*.csv")
    }
    assert lost(results, headers) == []


def test_each_table_can_be_selected_by_its_name(refreshed):
    names = [name.partition(".")[2] for name in RELEASED["tables"] | RELEASED["warehouse_tables"]]
    listed = run("dbt", refreshed, "--", "ls", "--quiet", "--output", "name", "--select", *names)
    assert lost(names, set(listed.split())) == []


def test_python_names():
    assert lost(RELEASED["python"]["names"], set(episurvey.__all__) & set(dir(episurvey))) == []
    assert issubclass(episurvey.EpisurveyError, Exception)
    for name, released in RELEASED["python"]["signatures"].items():
        owner, _, attribute = name.rpartition(".")
        now = signature(getattr(getattr(episurvey, owner) if owner else episurvey, attribute))
        assert lost(released, now, name) == []
        assert {
            key for key, parameter in now.items() if "default" not in parameter
        } <= released.keys()


def test_a_fits_attributes(refreshed):
    fit, released = episurvey.load_fit(refreshed), RELEASED["tables"]
    assert isinstance(fit, episurvey.Fit)
    assert lost(list(released["results.positivity"]), set(fit.positivity.columns)) == []
    assert lost(list(released["results.growth"]), set(fit.growth.columns)) == []
    assert lost(list(released["results.fit_diagnostics"]), set(fit.diagnostics.keys())) == []
    assert isinstance(fit.warnings, tuple)
    assert list(fit.draws().index) == list(pd.date_range("2020-05-01", periods=12))
    assert (refreshed / "fits" / fit.diagnostics["folder"] / "draws.npz").is_file()
    with pytest.raises(episurvey.EpisurveyError):
        episurvey.load_fit(refreshed, "never_a_fit")


def test_a_variable_names_the_study_of_a_bare_dbt(stored, tmp_path):
    variables = {RELEASED["environment"]["study"]: str(stored), "DBT_LOG_PATH": str(tmp_path)}
    done = subprocess.run(
        [Path(sys.executable).with_name("dbt"), "debug", "--connection"],
        cwd=ROOT,
        env=os.environ | variables,
        capture_output=True,
        text=True,
    )
    assert (stored / "warehouse.duckdb").exists(), done.stdout + done.stderr


def test_a_variable_names_the_prefect_server(stored):
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        url = f"http://127.0.0.1:{closed.getsockname()[1]}/api"
        variables = {RELEASED["environment"]["prefect"]: url, "PREFECT_HOME": str(stored / "home")}
        assert url in run("refresh", stored, status=1, **variables)


def test_the_stored_study_opens_whole(stored):
    released = RELEASED["stored_rows"]
    # Counting rows as text reads every value.
    parts = [f"select '{name}' as name, count(t::varchar) as n from {name} t" for name in released]
    assert {row["name"]: row["n"] for row in query(stored, " union all ".join(parts))} == released
    run("report", stored)
    assert "10 May 2020" in (stored / "published" / "report.html").read_text()


def test_the_stored_study_is_built_upon_and_left_as_it_was(stored, refreshed):
    assert files(refreshed / "releases" / "0001") == files(stored / "releases" / "0001")
    releases = query(refreshed, "select release, data_cutoff from results.releases order by 1")
    assert [list(row.values()) for row in releases] == [[1, "2020-05-10"], [2, "2020-05-12"]]
    revised = """
        select count(*) as n from results.revisions
        where table_name = 'positivity' and analysis = 'main'
            and region = 'all' and age_group = 'all'
    """
    assert query(refreshed, revised) == [{"n": 10}]
