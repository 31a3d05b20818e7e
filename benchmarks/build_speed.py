"""The time and memory of whole commands, on simulated swabs with the default analyses."""

import argparse
import tempfile
from pathlib import Path

from benchmarks.harness import Cost, episurvey, report, simulate_swabs, slowest


def within(name: str, cost: Cost, seconds: float, gigabytes: float | None = None) -> None:
    target = f"{seconds:.3g} s" + (f" and {gigabytes} GB" if gigabytes else "")
    report(
        name, cost, target, cost.seconds <= seconds and cost.peak_gb <= (gigabytes or cost.peak_gb)
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--skip-large", action="store_true", help="leave out 12 million swabs")
    skip_large = parser.parse_args().skip_large
    with tempfile.TemporaryDirectory() as temporary:
        root = Path(temporary)
        # Empty caches make the first build that of a new machine.
        caches = {"NUMBA_CACHE_DIR": str(root / "numba"), "XDG_CACHE_HOME": str(root / "cache")}
        first = episurvey("build", simulate_swabs(root / "first"), **caches)
        study = simulate_swabs(root / "warm")
        warm = episurvey("build", study, **caches)
        within("Warm build", warm, 60, 2)
        print(f"  Slowest: {slowest(study, 12)}")
        extra = first.seconds - warm.seconds
        report("First build, beyond a warm one", f"{extra:.1f} s", "60 s", extra <= 60)
        within("Rebuild with nothing changed", episurvey("build", study, **caches), 25)
        within("--help", episurvey("--help"), 0.5)
        within("query", episurvey("query", study, "from results.headline"), 0.5)
        within("check", episurvey("check", simulate_swabs(root / "check"), **caches), 30)
        if not skip_large:
            large = simulate_swabs(root / "large", "--swabs", 12_000_000)
            within("Ten times the swabs", episurvey("build", large, **caches), 3 * warm.seconds, 4)
            print(f"  Slowest: {slowest(large)}")


if __name__ == "__main__":
    main()
