"""The commands against a user's Prefect server, which these tests start on loopback."""

import base64
import json
import os
import signal
import socket
import sqlite3
import subprocess
import sys
import time
from contextlib import ExitStack, closing, contextmanager

import duckdb
import httpx
import psutil
import pytest

from episurvey.study import Study
from tests.support.proxy import mock_proxy
from tests.support.studies import episurvey, write_study

PASSWORD = "office:simulated"
SECRET = "SIM-P0004217"
# In place of dbt: each way in which its output can quote a value or a count.
FAILING_DBT = f"""
import json, os
if "DBT_PROJECT_DIR" in os.environ:
    node = dict(resource_type="test", node_name="unique_visits", node_status="fail")
    for name, message in [
        ("Note", "Fit main: failed: {SECRET}"),
        ("LogTestResult", "1 of 1 FAIL 3 unique_visits"),
        ("RunResultError", "Conversion Error: Could not convert {SECRET}"),
    ]:
        event = dict(info=dict(name=name, msg=message), data=dict(node_info=node))
        print(json.dumps(event), flush=True)
    os._exit(1)
"""
NO_NEW_PROCESSES = """
import multiprocessing.context
def refuse(self):
    raise OSError(12, "Cannot allocate memory")
multiprocessing.context.SpawnProcess.start = refuse
"""


def eventually(find, seconds=300):
    deadline = time.monotonic() + seconds
    while not (found := find()):
        assert time.monotonic() < deadline
        time.sleep(0.2)
    return found


@contextmanager
def running(arguments, log, environment, **options):
    with log.open("w") as file:
        process = subprocess.Popen(
            [sys.executable, "-m", *map(str, arguments)],
            stdout=file,
            stderr=file,
            env=environment,
            start_new_session=True,
            **options,
        )
    try:
        yield process
    finally:
        if process.poll() is None:
            os.killpg(process.pid, signal.SIGKILL)
        process.wait()


class Server:
    def __init__(self, root, url):
        self.root, self.url = root, url
        self.api = httpx.Client(
            base_url=url, auth=tuple(PASSWORD.split(":")), timeout=300, trust_env=False
        )
        # The user's profile names the server, and asks for all that a run prints and returns.
        (root / "user").mkdir()
        (root / "user" / "profiles.toml").write_text(f"""
            active = "office"
            [profiles.office]
            PREFECT_API_URL = "{url}"
            PREFECT_API_AUTH_STRING = "{PASSWORD}"
            PREFECT_LOGGING_LOG_PRINTS = "true"
            PREFECT_TASKS_DEFAULT_PERSIST_RESULT = "true"
            PREFECT_RUNNER_POLL_FREQUENCY = "1"
        """)
        self.user = environment(PREFECT_HOME=str(root / "user"))

    def ask(self, method, path, body=None):
        """Status 503 says that its SQLite is busy. Prefect's own client also tries again."""

        def answer():
            response = self.api.request(method, path, json=body)
            return response.status_code != 503 and response

        return eventually(answer).raise_for_status().json()

    def post(self, path, **body):
        return self.ask("POST", path, body)

    def state(self, run):
        return self.ask("GET", f"flow_runs/{run['id']}")["state"]

    def everything(self):
        """Its whole database, and the results that runs have stored."""
        with closing(sqlite3.connect(self.root / "server" / "prefect.db", timeout=60)) as database:
            tables = database.execute("select name from sqlite_master where type = 'table'")
            rows = [list(database.execute(f'select * from "{name}"')) for (name,) in list(tables)]
        stored = [path.read_text() for path in self.root.glob("user/storage/*")]
        pickles = [
            json.loads(result)["result"] if result.startswith("{") else result for result in stored
        ]
        return str([rows, [base64.b64decode(result) for result in pickles]])


def environment(**variables):
    return {k: v for k, v in os.environ.items() if not k.startswith("PREFECT_")} | variables


def starting_with(code, folder):
    """The variable under which each Python process runs that code first."""
    (folder / "sitecustomize.py").write_text(code)
    return {"PYTHONPATH": os.pathsep.join(filter(None, [str(folder), os.getenv("PYTHONPATH")]))}


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    root = tmp_path_factory.mktemp("prefect")
    settings = environment(
        PREFECT_HOME=str(root / "server"),
        PREFECT_SERVER_API_AUTH_STRING=PASSWORD,
        PREFECT_SERVER_ANALYTICS_ENABLED="false",
        PREFECT_SERVER_UI_ENABLED="false",
        PREFECT_API_BLOCKS_REGISTER_ON_START="false",
        DO_NOT_TRACK="1",
    )
    with ExitStack() as stack:
        with socket.create_server(("127.0.0.1", 0)) as listener:
            command = ["uvicorn", "--factory", "prefect.server.api.server:create_app"]
            command += ["--fd", listener.fileno()]
            stack.enter_context(running(command, root / "log", settings, pass_fds=command[-1:]))
            server = Server(root, f"http://127.0.0.1:{listener.getsockname()[1]}/api")
        stack.enter_context(server.api).get("health").raise_for_status()
        yield server


def test_a_refresh_goes_to_the_profiles_server_but_what_quotes_data_does_not(server, tmp_path):
    """It is behind a proxy too, and finds the warehouse open at its first try."""
    folder, log = write_study(tmp_path), tmp_path / "log"
    variables = server.user | starting_with(FAILING_DBT, folder)
    with (
        mock_proxy() as (proxies, requests),
        duckdb.connect(folder / "warehouse.duckdb") as analyst,
        running(["episurvey", "refresh", folder], log, variables | proxies) as process,
    ):
        eventually(lambda: "warehouse.duckdb" in log.read_text() or process.poll())
        analyst.close()
        assert process.wait() == 1
    assert requests == []
    assert f"Fit main: failed: {SECRET}" in log.read_text()
    assert f"Could not convert {SECRET}" in log.read_text()
    assert "Traceback" not in log.read_text()
    runs = server.post("flow_runs/filter")
    states = [run["state_type"] for run in runs if run["parameters"]["folder"] == str(folder)]
    assert states == ["FAILED"]
    # Events arrive last, and carry the messages of the tasks' states.
    eventually(lambda: "prefect.task-run.Failed" in server.everything())
    assert "FAIL unique_visits" in server.everything()
    assert SECRET not in server.everything()


def test_a_wrong_password_is_explained(server, tmp_path):
    wrong = server.user | {"PREFECT_API_AUTH_STRING": "office:wrong"}
    done = episurvey("refresh", write_study(tmp_path), status=1, env=wrong)
    assert "refused a request (status 401)" in done.stderr


class Served:
    def __init__(self, server, folder, process):
        self.server, self.folder, self.process = server, folder, process

    def printed(self, text):
        def log():
            assert self.process.poll() is None, (self.folder / "log").read_text()
            return (self.folder / "log").read_text()

        eventually(lambda: text in log())
        assert "Traceback" not in log()

    def deployments(self):
        return [
            deployment
            for deployment in self.server.post("deployments/filter")
            if deployment["parameters"]["folder"] == str(self.folder) and deployment["schedules"]
        ]

    def start_run(self):
        (deployment,) = eventually(self.deployments)
        return self.server.post(f"deployments/{deployment['id']}/create_flow_run")


@pytest.fixture(scope="module")
def served(server, tmp_path_factory):
    """Three studies in folders of one name. The first has a deployment from version 0.1.0."""
    root = tmp_path_factory.mktemp("served")
    folders = [write_study(root / owner / "my study") for owner in ("old", "new", "starved")]
    flow = server.post("flows/", name="episurvey-refresh")
    server.post(
        "deployments/", name="my-study", flow_id=flow["id"], parameters={"folder": str(folders[0])}
    )
    with ExitStack() as stack:
        studies = []
        for folder, code in zip(folders, ["", "", NO_NEW_PROCESSES], strict=True):
            command = ["episurvey", "serve", folder, "--cron", "0 0 29 2 *"]
            variables = server.user | starting_with(code, folder) | {"PREFECT_API_URL": server.url}
            process = stack.enter_context(running(command, folder / "log", variables))
            studies.append(Served(server, folder, process))
            eventually(studies[-1].deployments)
        yield studies


def test_studies_in_folders_of_one_name_have_a_deployment_each(served):
    names = [[deployment["name"] for deployment in study.deployments()] for study in served]
    assert [len(listed) for listed in names] == [1, 1, 1]
    assert names[0] == ["my-study"]


def test_a_scheduled_run_waits_for_a_build_and_tells_only_the_terminal_why_it_fails(server, served):
    study = served[0]
    with Study(study.folder).lock():
        run = study.start_run()
        study.printed("Another refresh or build is running")
        (study.folder / "study.yml").write_text(f"seed: {SECRET}")
    study.printed(f"not '{SECRET}'")
    assert server.state(run)["type"] == "FAILED"
    eventually(
        lambda: "UsageError. Its text" in str(server.post("logs/filter", sort="TIMESTAMP_DESC"))
    )
    assert SECRET not in server.everything()


def test_a_scheduled_run_that_is_killed_says_so(server, served):
    study = served[1]
    with Study(study.folder).lock():
        run = study.start_run()
        study.printed("Another refresh or build is running")
        children = psutil.Process(study.process.pid).children()
        (child,) = [process for process in children if "spawn_main" in " ".join(process.cmdline())]
        child.kill()
        study.printed("Error: The scheduled refresh crashed. Process exited with status code: -9")
    assert server.state(run)["type"] == "CRASHED"


def test_a_scheduled_run_that_cannot_start_says_so(served):
    served[2].start_run()
    served[2].printed("could not start: [Errno 12] Cannot allocate memory")
