"""Where the symptom app's daily error comes from, by expected values and draws of the counts."""

import argparse

import numpy as np

from episurvey.app import simulate as app
from episurvey.paths import PROJECT
from episurvey.simulate import truth
from episurvey.simulate.country import load_country
from episurvey.simulate.epidemic import SYMPTOMATIC_SHARE, day_of, draw_epidemic
from episurvey.stats.arrays import Floats

_WINDOW = 14
_DRAWS = 1000
JUDGED = slice(day_of(5, 20), None)  # as in app_scale


def onsets(seed: int = 1) -> tuple[Floats, Floats]:
    """Daily incidence in the population and among users, as `episurvey simulate` has them."""
    country = load_country(PROJECT / "seeds" / "england_population_totals.csv")
    epidemic = draw_epidemic(country, np.random.default_rng(seed).spawn(1)[0])
    rates = SYMPTOMATIC_SHARE * truth.Truth(country, epidemic).incidence(app.ONSET_DAYS)
    everyone, users = (
        np.tensordot(weights.sum(axis=1), rates) / weights.sum()
        for weights in (country.people, app.user_weights(country))
    )
    return everyone, users


def windows(daily: Floats) -> Floats:
    """Trailing sums over the first axis."""
    running = daily.cumsum(axis=0)
    return np.concatenate([running[:_WINDOW], running[_WINDOW:] - running[:-_WINDOW]])[JUDGED]


def incidence(counts: Floats) -> Floats:
    time, sick, positive, negative = np.moveaxis(windows(counts), 1, 0)
    return sick / time * positive / (positive + negative)


def drawn(expected: Floats, rng: np.random.Generator) -> Floats:
    """Days x draws of the estimate, with each count Poisson."""
    return incidence(rng.poisson(expected[..., None], (*expected.shape, _DRAWS)))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("users", type=int, nargs="*", default=[280_000, 2_800_000, 28_000_000])
    everyone, users = onsets()
    true, expected = windows(everyone) / _WINDOW, app.expected_counts(users)
    for name, estimate in {
        "Users' ages": windows(users) / _WINDOW,
        "and late reports, missed illnesses and the nine healthy days": incidence(
            app.expected_counts(users, false_positives=False, ill_joiners=False)
        ),
        "and tests of those who joined ill": incidence(
            app.expected_counts(users, false_positives=False)
        ),
        "and false positives": incidence(expected),
    }.items():
        error = estimate / true - 1
        print(
            f"{name}: {estimate.sum() / true.sum() - 1:+.1%} overall, "
            f"{np.median(abs(error)):.1%} on the median day "
            f"({error.min():+.0%} to {error.max():+.0%})"
        )
    for n_users in parser.parse_args().users:
        draws = drawn(n_users * expected, np.random.default_rng(1))
        noise, total = (
            np.median(abs(draws / target[:, None] - 1), axis=0)
            for target in (incidence(expected), true)
        )
        low, middle, high = np.quantile(total, [0.025, 0.5, 0.975])
        print(
            f"{n_users:,} users: {np.median(windows(n_users * expected)[:, 2]):.0f} positives in "
            f"the median window; chance alone {np.median(noise):.1%}; "
            f"in all {middle:.1%} (95% of studies {low:.1%} to {high:.1%})"
        )


if __name__ == "__main__":
    main()
