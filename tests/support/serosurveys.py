"""Simulated serosurveys with known truths."""

import numpy as np
import pandas as pd


def waning_counts(rng, half_life):
    """Weekly counts through two abrupt waves from 1 March 2020, and the truth in long form."""
    days = np.arange(360)
    peaks = rng.uniform([25, 220], [45, 280])
    new = sum(rng.uniform(0.002, 0.004) * np.exp(-np.abs(days - peak) / 16) for peak in peaks)
    truth = pd.DataFrame(
        {
            "date": pd.Timestamp("2020-03-01") + pd.to_timedelta(days, "D"),
            "ever_infected": new.cumsum(),
            "seropositive": np.convolve(new, 0.5 ** (days / half_life))[: len(days)],
        }
    )
    weeks = truth[28::7]
    positive = rng.binomial(1000, 0.01 + 0.89 * weeks.seropositive)
    counts = pd.DataFrame(
        {"start_date": weeks.date, "end_date": weeks.date, "n_positive": positive}
    )
    return counts.assign(assay="kit", n_tested=1000), truth.melt(
        "date", var_name="measure", value_name="truth"
    )
