"""dbt's entry point for `episurvey`.

It ends when its parent does, so that no lock outlives a kill.
"""

import gc
import os
import threading


def _watch_parent() -> None:
    os.read(0, 1)  # the parent holds this pipe open, and never writes
    os._exit(1)


if __name__ == "__main__":
    threading.Thread(target=_watch_parent, daemon=True).start()
    # dbt makes millions of long-lived objects, which the default threshold has walked too often.
    gc.set_threshold(100_000, 20, 20)
    from dbt.cli.main import cli

    try:
        cli(prog_name="dbt")
    finally:
        gc.freeze()  # or Python would spend seconds collecting them as it exits
