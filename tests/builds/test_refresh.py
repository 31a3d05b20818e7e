"""The real flow on the small simulated study: publishing, history, kills, and the report."""

import csv
import html
import json
import os
import shutil
import signal
import subprocess
import sys
import threading
import time
from contextlib import contextmanager

import duckdb
import openpyxl
import pandas as pd
import pytest

from episurvey.errors import EpisurveyError
from episurvey.publish.audit import audit
from episurvey.publish.history import History
from episurvey.publish.release import publish
from episurvey.settings import Settings
from episurvey.study import Study
from episurvey.text import limits, percent
from tests.support.browser import new_page, opened
from tests.support.proxy import mock_proxy
from tests.support.studies import (
    DEMO_SETTINGS,
    FIXTURES,
    POPULATION,
    counts,
    episurvey,
    revise,
    write_study,
)

COMMAND = [sys.executable, "-m", "episurvey"]
RECORDER = """
import os, sys
def record(event, arguments):
    if event in ("socket.connect", "socket.sendto", "socket.getaddrinfo", "socket.gethostbyname"):
        target = arguments[1] if event in ("socket.connect", "socket.sendto") else arguments
        with open(os.environ["CONNECTIONS"], "a") as file:
            print(target[0] if isinstance(target, tuple) else "127.0.0.1", file=file)
sys.addaudithook(record)
"""


def published(folder, sql):
    with duckdb.connect(
        (folder / "published" / "results.duckdb").resolve(), read_only=True
    ) as connection:
        return connection.sql(sql).df()


def whole_release(folder):
    """The number of the current release, once all its files have been opened."""
    current = (folder / "published").resolve()
    number = published(current.parent, "select max(release) as n from results.releases").n[0]
    assert len(pd.read_csv(current / "csv" / "releases.csv")) == number
    assert (current / "report.html").read_text().endswith("</html>")
    openpyxl.load_workbook(current / "results.xlsx", read_only=True).close()
    return number


@contextmanager
def reader_throughout(folder):
    stop, seen = threading.Event(), []

    def read():
        while not stop.wait(1):
            try:
                seen.append(whole_release(folder))
            except Exception as error:
                seen.append(error)

    thread = threading.Thread(target=read)
    thread.start()
    try:
        yield
    finally:
        stop.set()
        thread.join()
    assert seen
    assert not [each for each in seen if isinstance(each, Exception)]


@pytest.fixture(scope="module")
def first(demo, tmp_path_factory):
    """The study after one refresh behind a proxy, with every host that its processes named."""
    root = tmp_path_factory.mktemp("refresh")
    folder = shutil.copytree(demo, root / "my study")
    (root / "sitecustomize.py").write_text(RECORDER)
    (folder / "study.yml").write_text(DEMO_SETTINGS + "swabs: {analyses: main}")
    environment = {name: value for name, value in os.environ.items() if name != "CI"}
    path = os.pathsep.join([str(root), os.environ.get("PYTHONPATH", "")]).rstrip(os.pathsep)
    environment |= {"PYTHONPATH": path, "CONNECTIONS": str(root / "hosts")}
    with mock_proxy() as (proxies, requests):
        done = episurvey("refresh", folder, env=environment | proxies)
    (root / "proxied").write_bytes(b"".join(requests))
    assert "Published release 1" in done.stdout
    return folder


@pytest.fixture
def study(first, tmp_path):
    return shutil.copytree(first, tmp_path / "study", symlinks=True)


def test_a_refresh_names_no_host_but_loopback(first):
    assert set((first.parent / "hosts").read_text().split()) - {"b'127.0.0.1'"} == {"127.0.0.1"}


def test_a_refresh_sends_nothing_to_a_proxy(first):
    assert (first.parent / "proxied").read_bytes() == b""


def test_no_identifier_is_published(first):
    assert b"SIM-P" in (first / "inputs" / "visits.csv").read_bytes()
    files = [path for path in (first / "published").rglob("*") if path.is_file()]
    texts = [path.read_bytes().decode(errors="ignore") for path in files]
    texts += [
        str(list(sheet.values))
        for sheet in openpyxl.load_workbook(first / "published" / "results.xlsx", read_only=True)
    ]
    for name in published(
        first, "select schema_name || '.' || table_name as name from duckdb_tables()"
    ).name:
        texts.append(published(first, f"from {name}").to_csv())
    assert not [text[:50] for text in texts if any(f"SIM-{kind}0" in text for kind in "PHVSU")]


def test_no_small_or_daily_count_is_published(first):
    columns = published(
        first,
        "select schema_name, table_name, column_name from duckdb_columns() "
        "where column_name like 'n\\_%' escape '\\' and column_name not in ('n_empty_cells', "
        "'n_days', 'n_unreliable')",
    )
    for schema, table, column in columns.itertuples(index=False):
        assert published(first, f"from {schema}.{table} where {column} between 1 and 4").empty, (
            table,
            column,
        )
    assert published(
        first, "from results.positivity where n_tested is not null or estimate is null"
    ).empty
    weekly = published(first, "from results.observed_weekly")
    assert weekly.observed[weekly.n_positive.isna()].isna().all()
    assert 0.3 < weekly.n_positive.notna().mean() < 1
    for factor, other in (("region", "age_group"), ("age_group", "region")):
        hidden = weekly.n_positive.isna().groupby([weekly.week_start, weekly[other]]).sum()
        assert (hidden != 1).all(), factor


def test_the_report_draws_every_chart_offline(first):
    assert (first / "published" / "report.html").stat().st_size < 5e6
    with opened(first / "published" / "report.html") as page:
        assert page.locator(".banner").first.inner_text().startswith("Simulated data")
        assert "would have tested positive on 1 November 2020" in page.locator("h1").inner_text()
        assert page.locator(".chart").count() > 40
        page.locator(".chart .mark-symbol path").nth(150).hover(force=True)
        assert "%" in page.locator("#vg-tooltip-element").inner_text()


def test_the_main_charts_show_without_scripts_and_in_print(first):
    headline = published(first, "from results.headline where region = 'all'").iloc[0]
    with new_page(java_script_enabled=False) as page:
        page.goto((first / "published" / "report.html").resolve().as_uri())
        for media in ("screen", "print"):
            page.emulate_media(media=media)
            images = page.locator("#section-1 .panel img").all()
            assert len(images) == page.locator("#section-1 .panel").count() == 10
            assert all(image.bounding_box()["height"] > 80 for image in images)
        last = f"to {percent(headline.estimate)} ({limits(headline)}) on 1 November 2020."
        assert last in images[0].get_attribute("alt")
        in_words = page.locator(".still p").all_inner_texts()
        assert len(in_words) + page.locator(".still img").count() == page.locator(".panel").count()
        assert all(any(map(str.isdigit, text)) for text in in_words)


def test_the_report_fits_a_phone_and_describes_each_chart(first):
    with opened(first / "published" / "report.html", width=360) as page:
        assert page.evaluate("document.documentElement.scrollWidth") <= 360
        charts = page.locator(".chart svg[role=img]").evaluate_all(
            "all => all.map(svg => [svg.getAttribute('width'), svg.getAttribute('aria-label')])"
        )
        assert len(charts) == page.locator(".chart").count()
        assert all(float(width) <= 360 and any(map(str.isdigit, text)) for width, text in charts)


def test_the_methods_are_those_of_the_release(first, small):
    def methods(folder):
        page = (folder / "published" / "report.html").read_text()
        return html.unescape(page.split('<section id="methods">')[1].split("</section>")[0])

    effect = published(first, "from results.fit_diagnostics where fit = 'main'").design_effect[0]
    assert f"estimated design effect of {effect:.2f}" in methods(first)
    assert "age group and region that vary smoothly in time" in methods(first)
    assert "for 14 days" in methods(first) and "sensitivity is 83.0%" in methods(first)
    assert methods(first).count("Hellewell") == methods(first).count("Pouwels") == 2
    assert "Swabs are taken to be independent" in methods(small) and "for 9 days" in methods(small)
    assert "Public Health England" not in methods(small) and "Symptom" not in methods(small)


def test_a_map_of_the_users_own_is_drawn(study):
    hexes = {f"SIM0{i:02}": {"q": i % 4, "r": i // 4} for i in range(12)}
    (study / "map.hexjson").write_text(json.dumps({"layout": "odd-r", "hexes": hexes}))
    (study / "study.yml").write_text("report: {map: map.hexjson}")
    episurvey("report", study)
    with opened(study / "published" / "report.html") as page:
        assert page.locator(".mark-shape path").count() == 12
    (study / "map.hexjson").write_text('{"features": []}')
    assert "No shape" in episurvey("report", study, status=2).stderr


def test_an_unconverged_headline_fit_stops_publication(study):
    with duckdb.connect(study / "warehouse.duckdb") as connection:
        connection.execute(
            "update results.fit_diagnostics set converged = false where fit = 'main'"
        )
    with pytest.raises(EpisurveyError, match="main, did not converge"):
        audit(Study(study))


@pytest.fixture(scope="module")
def small(first, tmp_path_factory):
    """A study that refreshes quickly, with regions named like a formula and like a tag."""
    names = {"North": "=1+1", "South": "<script>alert(1)</script>"}
    population = POPULATION.replace("North", names["North"]).replace("South", names["South"])
    settings = {"name": "</title><b>x", "swabs": {"analyses": ["main"], "forecast_days": 9}}
    folder = write_study(
        tmp_path_factory.mktemp("small"),
        settings,
        swab_counts=counts(0.05).replace(names),
        population=population,
    )
    shutil.copytree(first / ".episurvey" / "prefect", folder / ".episurvey" / "prefect")
    episurvey("refresh", folder, "--as-of", "2020-05-14")
    return folder


def test_users_text_stays_text(small):
    with (small / "published" / "csv" / "headline.csv").open() as file:
        assert "'=1+1" in [row["region"] for row in csv.DictReader(file)]
    book = openpyxl.load_workbook(small / "published" / "results.xlsx")
    assert book.sheetnames[:3] == ["Contents", "Notes", "headline"]
    assert [cell.data_type for cell in book["headline"]["A"] if cell.value == "=1+1"] == ["s"]
    with opened(small / "published" / "report.html") as page:
        assert page.locator("h4", has_text="<script>alert(1)</script>").count() >= 1
        assert (page.locator("script").count(), page.locator("b").count()) == (3, 0)


KILL_IN_PUBLISH = """
import os, pathlib, resource, signal, sys
from episurvey.publish import release
from episurvey.settings import Settings
from episurvey.study import Study
folder, where = sys.argv[1:]
def die(*_, **__):
    os.kill(os.getpid(), signal.SIGKILL)
if where == "full":
    resource.setrlimit(resource.RLIMIT_FSIZE, (200_000, 200_000))
elif where == "switch":
    replace = pathlib.Path.replace
    pathlib.Path.replace = lambda self, to: die() if self.is_symlink() else replace(self, to)
else:
    setattr(release, where, die)
try:
    release.publish(Study(pathlib.Path(folder)), Settings(), {})
except release.EpisurveyError as error:
    sys.exit(f"Error: {error}")
"""


def test_kills_and_a_full_disk_leave_the_release_and_the_next_refresh_succeeds(small, tmp_path):
    folder = shutil.copytree(small, tmp_path / "study", symlinks=True)
    assert (
        str(published(folder, "select max(date) as d from results.positivity").d[0].date())
        == "2020-05-14"
    )
    revise(folder)
    with reader_throughout(folder):
        for where in ("write_workbook", "write_report", "switch", "full"):
            done = subprocess.run(
                [sys.executable, "-c", KILL_IN_PUBLISH, folder, where],
                capture_output=True,
                text=True,
            )
            assert (
                "could not be written" in done.stderr
                if where == "full"
                else done.returncode == -signal.SIGKILL
            )
            assert whole_release(folder) == 1
        for stage in ("Typing and checking", "Fit main", "Auditing"):
            with subprocess.Popen(
                [*COMMAND, "refresh", folder], stdout=subprocess.PIPE, text=True
            ) as running:
                assert any(stage in line for line in running.stdout)
                if stage == "Typing and checking":
                    assert "already running" in episurvey("refresh", folder, status=1).stderr
                running.kill()
            assert whole_release(folder) == 1
        (folder / "warehouse.duckdb").unlink()
        (folder / "warehouse.duckdb.wal").unlink(missing_ok=True)
        with duckdb.connect(folder / "published" / "results.duckdb", read_only=True) as open_reader:
            assert "Published release 2" in episurvey("refresh", folder).stdout
            assert len(open_reader.sql("from results.releases")) == 1
    releases = published(
        folder, "select data_cutoff::varchar as cutoff, input_hashes from results.releases"
    )
    assert list(releases.cutoff) == ["2020-05-14", "2020-05-21"]
    assert set(json.loads(releases.input_hashes[1])) == {"swab_counts", "population"}
    moved = published(folder, "from results.revisions where table_name = 'positivity'")
    assert len(moved) == 14 * 5
    assert (moved.change == moved.estimate - moved.previous_estimate).all() and moved.change.any()


def test_a_blocking_expectation_on_the_results_stops_publication(small, tmp_path):
    folder = shutil.copytree(small, tmp_path / "study", symlinks=True)
    (folder / "expectations").mkdir()
    (folder / "expectations" / "fit_diagnostics.yml").write_text(
        "change: {plausible_design_effect: {kwargs: {max_value: 0.5}, on_failure: block}}"
    )
    assert "fit_diagnostics: A design effect" in episurvey("refresh", folder, status=1).stderr
    assert whole_release(folder) == 1


def test_a_schedule_fires_and_publishes_nothing_when_nothing_is_new(study):
    shutil.copytree(study / ".episurvey" / "prefect", study / ".episurvey" / "prefect-serve")
    log = study / "serve.log"
    with log.open("w") as file:
        server = subprocess.Popen(
            [*COMMAND, "serve", study, "--cron", "* * * * *"],
            stdout=file,
            stderr=file,
            start_new_session=True,
        )
    try:
        deadline = time.monotonic() + 420
        while (
            "The report is" not in log.read_text()
            and server.poll() is None
            and time.monotonic() < deadline
        ):
            time.sleep(1)
    finally:
        os.killpg(server.pid, signal.SIGKILL)
        server.wait()
    assert "Nothing new, so nothing was published" in log.read_text()
    assert whole_release(study) == 1


def test_a_release_of_format_1_still_opens_and_is_built_upon(small, tmp_path):
    folder = shutil.copytree(
        small,
        tmp_path / "study",
        symlinks=True,
        ignore=shutil.ignore_patterns("releases", "published"),
    )
    shutil.unpack_archive(FIXTURES / "format_1.tar.xz", folder, filter="data")
    assert [release.data_cutoff for release in History(Study(folder)).releases()] == ["2020-05-10"]
    episurvey("report", folder)
    assert "tested positive on 10 May 2020" in (folder / "published" / "report.html").read_text()
    assert publish(Study(folder), Settings(), {}).release == whole_release(folder) == 2
    assert (
        len(published(folder, "from results.revisions where table_name = 'positivity'")) == 10 * 5
    )
