"""dbt's entry point for `episurvey`.

It ends when its parent does, so that no lock outlives a kill.
"""

import os
import threading

from dbt.cli.main import cli


def _watch_parent() -> None:
    os.read(0, 1)  # the parent holds this pipe open, and never writes
    os._exit(1)


if __name__ == "__main__":
    threading.Thread(target=_watch_parent, daemon=True).start()
    cli(prog_name="dbt")
