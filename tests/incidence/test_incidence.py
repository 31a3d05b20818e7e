import numpy as np
import pytest

from episurvey.app.reproduction import app_incidence_draws
from episurvey.incidence.deconvolve import deconvolve, provisional_days
from episurvey.incidence.detection import hellewell, hellewell_draws
from episurvey.incidence.renewal import generation_weights, reproduction_number
from episurvey.settings import Settings
from episurvey.swabs.incidence import incidence_table


def positivity_of(incidence, curve):
    return 1 - np.exp(-np.convolve(incidence, curve, "valid"))


def test_the_median_curve_has_the_published_values():
    median = np.median(hellewell_draws(20_000, np.random.default_rng(1)), axis=1)
    np.testing.assert_allclose(median[[4, 10, 20]], [0.79, 0.52, 0.10], atol=0.015)


def test_days_are_provisional_until_half_the_area_is_seen():
    assert provisional_days(np.array([0, 0.2, 0.2, 0.2, 0.2, 0.1])) == 3


@pytest.mark.parametrize("height", [1e-4, 0.05])
def test_a_wave_is_traced_back_to_its_peak(height):
    days = np.arange(-44, 120)
    true = height * (np.exp(-(((days - 60) / 15) ** 2) / 2) + 0.02)
    draws = np.tile(positivity_of(true, hellewell())[:, None], 400).astype(np.float32)
    found = np.median(
        deconvolve(draws, np.tile(hellewell()[:, None], 400), np.random.default_rng(1)), axis=1
    )
    assert abs(days[found.argmax()] - 60) <= 1
    np.testing.assert_allclose(found[60:-10], true[60:-10], rtol=0.06)


@pytest.mark.parametrize("rate", [-0.05, 0.0, 0.1])
def test_r_is_wallinga_and_lipsitchs_under_steady_growth(rate):
    incidence = np.exp(rate * np.arange(40.0))[:, None]
    expected = (1 + rate * 2.1**2 / 5.5) ** ((5.5 / 2.1) ** 2)
    np.testing.assert_allclose(
        reproduction_number(incidence, generation_weights(5.5, 2.1)), expected, rtol=0.002
    )


def test_a_studys_own_curve_and_generation_time_are_used():
    curve = [0, 1, 1, 1, 1]
    positivity = positivity_of(1e-4 * np.exp(0.05 * np.arange(-4, 60)), curve)
    draws = {
        "positivity": np.tile(positivity[None, :, None], 2000).astype(np.float32),
        **dict.fromkeys(["region", "age_group"], np.array(["all"])),
        "date": np.datetime64("2020-05-01") + np.arange(60),
    }
    settings = Settings(
        incidence={"detection_curve": curve, "generation_time": {"mean": 10, "sd": 0.1}}
    )
    day_30 = (
        incidence_table(draws, settings)
        .to_pandas()
        .groupby("quantity")
        .nth(30)
        .set_index("quantity")
    )
    assert day_30.estimate["incidence"] == pytest.approx(1e-4 * np.exp(1.5), rel=0.02)
    assert day_30.estimate["reproduction_number"] == pytest.approx(np.exp(0.5), rel=0.02)
    assert day_30.upper["incidence"] / day_30.estimate["incidence"] > np.exp(1.9 * 0.1)


def test_the_apps_draws_centre_on_its_estimate_and_skip_windows_with_no_tests():
    counts = np.array([[10_000.0, 100, 20, 60]] * 3 + [[10_000.0, 100, 0, 0]] * 2)
    draws = app_incidence_draws(counts, 2, 4000, np.random.default_rng(1))
    np.testing.assert_allclose(
        np.median(draws, axis=1), [0.0025, 0.0025, 0.0025, np.nan], rtol=0.02
    )
