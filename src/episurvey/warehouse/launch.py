"""dbt's entry point for `episurvey`.

It ends when its parent does, so that no lock outlives a kill.
"""

import gc
import json
import os
import sys
import threading
import time
from contextlib import suppress
from pathlib import Path
from typing import Any

import psutil

# dbt fires these while it handles the exception.
_FAILURES = ("CatchableExceptionOnRun", "GenericExceptionOnRun", "MainEncounteredError")


def _watch_parent() -> None:
    """It polls, since on Windows a thread that waits on a pipe can hang imports."""
    with suppress(psutil.NoSuchProcess):
        parent = psutil.Process(int(os.environ["EPISURVEY_PARENT"]))
        while parent.is_running() and parent.status() != psutil.STATUS_ZOMBIE:
            time.sleep(0.2)
    os._exit(1)


def _explain_failure(event: Any) -> None:
    """dbt's log keeps only an exception's text. Here its type is still known."""
    if event.info.name in _FAILURES and (error := sys.exception()):
        from dbt_common.exceptions import DbtBaseException

        from episurvey.warehouse.faults import explain

        while isinstance(error, DbtBaseException) and (
            cause := error.__cause__ or error.__context__
        ):
            error = cause
        if message := explain(error, Path.cwd()):
            node = event.data.node_info.node_name if hasattr(event.data, "node_info") else None
            info = {"name": "EpisurveyFault", "msg": message}
            print(
                json.dumps({"info": info, "data": {"node_info": {"node_name": node}}}), flush=True
            )


if __name__ == "__main__":
    threading.Thread(target=_watch_parent, daemon=True).start()
    # dbt makes millions of long-lived objects, which the default threshold has walked too often.
    gc.set_threshold(100_000, 20, 20)
    from dbt.cli.main import cli

    try:
        callbacks = [_explain_failure] if os.environ.get("EPISURVEY_EXPLAIN") else []
        cli(prog_name="dbt", obj={"callbacks": callbacks})
    finally:
        gc.freeze()  # or Python would spend seconds collecting them as it exits
