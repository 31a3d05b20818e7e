"""The Laplace engine against a long run of NUTS, for `main` on every day and series."""

import argparse
import time
from pathlib import Path

from threadpoolctl import threadpool_limits

from benchmarks.harness import built_surveys, report
from episurvey import load_fit
from episurvey.engines import Sampling
from episurvey.model.mrp import Model
from episurvey.stats.thresholds import AS_GOOD_AS_NUTS
from episurvey.swabs.analyses import MAIN
from tests.support.surveys import agreement, of_regions, react1_daily, wave

_DRAWS = 4000  # for each of four chains, so that Monte Carlo error is a small part of the gaps


def compare(name: str, model: Model) -> None:
    _, weights = model.survey.margins([(), ("region",), ("age_group",)])
    fits, seconds = [], []
    for engine, draws in (("laplace", 1000), ("laplace", _DRAWS), ("nuts", _DRAWS)):
        started = time.perf_counter()
        fits.append(model.sample(weights, Sampling(1, 4, draws, engine), lambda _: None))
        seconds.append(time.perf_counter() - started)
    usual, quick, exact = fits
    distance, width = agreement(quick.reported, exact.reported)
    agrees = distance.max() < 0.15 and width.min() > 0.9 and width.max() < 1.1
    is_taken = usual.diagnostics.approximation_error <= AS_GOOD_AS_NUTS
    shown = (
        f"medians within {distance.max():.2f} SD, widths {width.min():.2f}-{width.max():.2f}, in "
        f"{seconds[1]:.1f} s against {seconds[2]:.1f} s. Its own error is "
        f"{usual.diagnostics.approximation_error:.2f}, so auto takes {'it' if is_taken else 'NUTS'}"
    )
    name = f"{name}, {model.survey.positive.sum():,.0f} positives"
    report(name, shown, "0.15 SD and 10%, or else not taken", agrees or not is_taken)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("react1", type=Path, help="the folder with positive.csv and total.csv")
    react1 = parser.parse_args().react1
    for study in built_surveys(
        range(1, 2), "{analyses: main}", ["growth", "positivity", "fit_diagnostics"]
    ):
        large = load_fit(study)._stored_model()
    with threadpool_limits(1):
        compare("REACT-1", Model(MAIN, of_regions(react1_daily(react1))))
        compare("1.2 million simulated swabs", large)
        for n_positive in (20, 40, 100):
            compare("A simulated wave", Model(MAIN, wave(n_positive, seed=3)))


if __name__ == "__main__":
    main()
