import filecmp
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from episurvey.paths import PROJECT
from episurvey.simulate import Plan, truth
from episurvey.simulate.country import load_country
from episurvey.simulate.epidemic import DELAY, detection_curve
from episurvey.simulate.study import planned_epidemic, simulate_study
from episurvey.swabs.simulate import draw_visits
from episurvey.swabs.simulate.cohort import draw_panel
from episurvey.swabs.simulate.infections import draw_infections
from tests.support.simulated import survey


@pytest.fixture(scope="module")
def country():
    return load_country(PROJECT / "seeds" / "england_population_totals.csv")


def test_detection_curve_has_the_published_values():
    np.testing.assert_allclose(detection_curve()[[4, 10, 20]], [0.79, 0.52, 0.10], atol=0.015)


def test_it_is_like_the_papers_survey(country):
    _, visits = survey(country, 1_200_000)
    positives = visits[visits.result == "positive"]
    assert country.people.sum() == pytest.approx(56_286_961)
    assert len(visits) == 1_200_000
    assert visits.participant_id.nunique() == pytest.approx(280_327, rel=0.05)
    assert len(positives) == pytest.approx(5231, rel=0.25)
    assert len(positives) / positives.participant_id.nunique() == pytest.approx(
        5231 / 3923, rel=0.1
    )
    assert 1.7 < (positives.household_id.value_counts() ** 2).sum() / len(positives) < 2.5
    assert (visits.age >= 50).mean() > 1.15 * country.people[..., 50:].sum() / country.people.sum()
    assert (~visits.local_authority.str.startswith("SIM")).mean() > 1.2 * (
        country.people[country.boosted].sum() / country.people.sum()
    )


@pytest.fixture(scope="module")
def panel(country):
    plan, rng = Plan({}, panel_days=240, immune_days=90), np.random.default_rng(1)
    epidemic = planned_epidemic(country, plan, rng)
    epidemic = replace(epidemic, by_district=epidemic.by_district * 3)
    return epidemic, draw_visits(country, epidemic, 300_000, rng, 240).to_pandas()


def test_immunity_spaces_a_persons_infections(country, panel):
    people, _ = draw_panel(country, 50_000, 240, np.random.default_rng(2))
    found = draw_infections(country, panel[0], people, np.random.default_rng(3))
    gaps = pd.Series(found.day).groupby(found.person).diff().dropna()
    assert len(np.unique(found.person)) > 0.8 * len(people.age)
    assert 90 - len(DELAY) < gaps.min() < 95


def test_a_panel_visits_the_same_households_every_week(panel):
    visits = panel[1]
    assert len(visits) == 300_000
    assert visits.visit_date.nunique() == 240
    assert visits.groupby("participant_id").size().median() == pytest.approx(0.96 * 240 / 7, abs=1)


@pytest.mark.parametrize("is_panel", [False, True])
def test_swabs_are_positive_as_often_as_the_truth_says(country, panel, is_panel):
    epidemic, visits = panel if is_panel else survey(country, 200_000, boost=40)
    visits = visits[visits.result != "void"]
    day = (pd.to_datetime(visits.visit_date) - pd.Timestamp("2020-04-26")).dt.days
    district = visits.local_authority.map(country.districts.index)
    expected = truth.Truth(country, epidemic).positivity()[district, visits.age, day]
    residual = (visits.result == "positive") - expected
    for part in (day < 60, day.between(60, 150), day > 150, visits.age.between(17, 24)):
        by_household = residual[part].groupby(visits.household_id).sum()
        assert abs(by_household.sum()) < 3.5 * np.sqrt((by_household**2).sum())


def test_the_seed_decides_the_files(tmp_path):
    first, again, other = (
        simulate_study(tmp_path / str(i), Plan({"swabs": 500}, seed=seed)).inputs / "visits.csv"
        for i, seed in enumerate([1, 1, 2])
    )
    assert filecmp.cmp(first, again, shallow=False)
    assert not filecmp.cmp(first, other, shallow=False)
