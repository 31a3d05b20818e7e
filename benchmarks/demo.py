"""What `make demo` does after its install, and how soon a browser shows the report's first chart.

It needs Chromium.
"""

import argparse
import tempfile
import time
from pathlib import Path

from benchmarks.harness import episurvey, report
from tests.support.browser import new_page

_FIRST_CHART = """
    [...document.querySelector(".panel").querySelectorAll("img, svg")].some(
        chart => chart.complete !== false && chart.getBoundingClientRect().height > 100
    ) && new Promise(painted => requestAnimationFrame(() => setTimeout(() => painted(true))))
"""


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--keep", type=Path, help="build the study here, and leave it")
    with tempfile.TemporaryDirectory() as folder:
        study = parser.parse_args().keep or Path(folder)
        costs = episurvey("simulate", study, "--demo"), episurvey("refresh", study)
        seconds = sum(cost.seconds for cost in costs)
        report("The demo", f"{seconds:.0f} s, {costs[1].peak_gb:.1f} GB", "90 s", seconds <= 90)
        with new_page() as page:
            started = time.perf_counter()
            page.goto((study / "published" / "report.html").as_uri(), wait_until="commit")
            page.locator(".panel").first.wait_for(state="attached")
            page.wait_for_function(_FIRST_CHART)
            first = time.perf_counter() - started
            page.locator("body[data-drawn]").wait_for()
            print(f"All charts take tooltips after {time.perf_counter() - started:.1f} s")
        report("The first chart", f"{first:.2f} s", "1 s", first <= 1)


if __name__ == "__main__":
    main()
