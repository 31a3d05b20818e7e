"""The time and memory of whole commands, on simulated swabs with the default analyses."""

import argparse
import tempfile
from pathlib import Path

from benchmarks.harness import (
    Cost,
    add_baseline,
    episurvey,
    forget_build,
    report,
    simulate_swabs,
    slowest,
)


def within(name: str, cost: Cost, seconds: float, gigabytes: float | None = None) -> None:
    target = f"{seconds:.3g} s" + (f" and {gigabytes} GB" if gigabytes else "")
    report(
        name, cost, target, cost.seconds <= seconds and cost.peak_gb <= (gigabytes or cost.peak_gb)
    )


def beside(baseline: dict[str, str] | None, ours: Cost, command: str, study: Path) -> None:
    """The same command by the other checkout, from nothing."""
    forget_build(study)
    if baseline:
        theirs = episurvey(command, study, **baseline)
        print(f"  The baseline: {theirs}. Ours takes {ours.seconds / theirs.seconds:.2f} of that.")
        forget_build(study)


def one_more_day(study: Path) -> None:
    """The simulated visits are in order of date, so the last day's are cut off into a file."""
    whole, folder = study / "inputs" / "visits.csv", study / "inputs" / "visits"
    with whole.open("r+b") as file:
        header = file.readline()
        start = file.seek(whole.stat().st_size * 9 // 10)
        tail = file.read()
        cut = tail.rindex(b"\n", 0, tail.index(b",2020-11-01,")) + 1
        file.truncate(start + cut)
    folder.mkdir()
    whole.rename(folder / "1.csv")
    first = episurvey("build", study, "--select", "+stg_visits")
    (folder / "2.csv").write_bytes(header + tail[cut:])
    again = episurvey("build", study, "--select", "+stg_visits")
    share = again.seconds / first.seconds
    shown = f"{again.seconds:.1f} s against {first.seconds:.1f} s, dbt's start included"
    report("Reading and staging with one more day", f"{shown}: {share:.2f}", "0.2", share <= 0.2)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--skip-large", action="store_true", help="leave out 12 million swabs")
    add_baseline(parser)
    asked = parser.parse_args()
    with tempfile.TemporaryDirectory() as temporary:
        root = Path(temporary)
        # Empty caches make the first build that of a new machine.
        caches = {"NUMBA_CACHE_DIR": str(root / "numba"), "XDG_CACHE_HOME": str(root / "cache")}
        study = simulate_swabs(root / "usual")
        first = episurvey("build", study, **caches)
        forget_build(study)
        warm = episurvey("build", study, **caches)
        within("Warm build", warm, 30, 2)
        print(f"  Slowest: {slowest(study, 12)}")
        extra = first.seconds - warm.seconds
        report("First build, beyond a warm one", f"{extra:.1f} s", "60 s", extra <= 60)
        within("Rebuild with nothing changed", episurvey("build", study, **caches), 25)
        within("--help", episurvey("--help"), 0.5)
        within("query", episurvey("query", study, "from results.headline"), 0.5)
        if asked.baseline:  # Its first build compiles its kernels, as ours did.
            forget_build(study)
            episurvey("build", study, **asked.baseline)
        beside(asked.baseline, warm, "build", study)
        within("check", check := episurvey("check", study, **caches), 18)
        beside(asked.baseline, check, "check", study)
        if not asked.skip_large:
            large = simulate_swabs(root / "large", "--swabs", 12_000_000)
            within("Ten times the swabs", tenfold := episurvey("build", large, **caches), 90, 4)
            print(f"  Slowest: {slowest(large)}")
            beside(asked.baseline, tenfold, "build", large)
            one_more_day(large)


if __name__ == "__main__":
    main()
