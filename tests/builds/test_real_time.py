"""Late results, forecasts, backtests and planning, on simulated counts that rise and then fall."""

import shutil
from datetime import date

import numpy as np
import pandas as pd
import pytest

from episurvey.errors import UsageError
from episurvey.publish.release import publish
from episurvey.settings import load_settings
from episurvey.study import Study
from episurvey.swabs.backtest import backtest
from episurvey.warehouse.direct import DirectBuild
from tests.support.browser import opened
from tests.support.studies import write_study

START, NATIONAL = pd.Timestamp("2021-03-01"), "region = 'all' and age_group = 'all'"
PEOPLE = "region,population\nNorth,500000\nSouth,500000"
SETTINGS = {"swabs": {"analyses": "main", "thresholds": [0.02, 0.005]}, "sampler": {"draws": 250}}


def truth(day, region):
    """The North grows by 4% a day. The South does so too, and from day 30 falls as fast."""
    return 0.004 * np.exp(0.04 * np.where(region == "North", day, 30 - np.abs(day - 30)))


def late_counts(n_days=63):
    """Half of a day's results are known that day, and the rest three days later."""
    table = pd.MultiIndex.from_product([range(n_days), ["North", "South"], [0, 3]]).to_frame(
        False, ["day", "region", "delay"]
    )
    table["n_positive"] = np.random.default_rng(1).binomial(2000, truth(table.day, table.region))
    table["date"] = START + pd.to_timedelta(table.pop("day"), "D")
    table["result_date"] = table.date + pd.to_timedelta(table.pop("delay"), "D")
    return table.assign(n_tested=2000)


@pytest.fixture(scope="module")
def study(build):
    first = build(SETTINGS, ["analyses", "swab_fits"], swab_counts=late_counts(), population=PEOPLE)
    first.connection.close()
    folder, said = Study(first.folder), []
    for _ in range(2):
        backtest(folder, load_settings(folder.settings_file), 14, date(2021, 3, 28), said.append)
    built = build(SETTINGS, ["release_contents"], first.folder)
    built.said = said
    return built


def test_the_forecast_goes_on_from_the_last_day_and_holds_the_truth(study):
    table = study.frame("from results.forecast where region != 'all' order by region, date")
    assert list(table.horizon_days) == [*range(1, 15)] * 2
    assert table.estimate[:14].is_monotonic_increasing and table.estimate[27] < table.estimate[14]
    assert (
        pd.Series(truth(62 + table.horizon_days, table.region))
        .between(table.lower, table.upper)
        .all()
    )
    assert (
        table[["lower", "lower_50", "estimate", "upper_50", "upper"]].diff(axis=1).iloc[:, 1:] > 0
    ).all(axis=None)
    assert np.log(table.upper / table.lower)[:14].is_monotonic_increasing


def test_the_chance_of_each_threshold(study):
    sql = "select region, threshold, probability from results.exceedance where date = '2021-05-02'"
    chances = {(region, level): chance for region, level, chance in study.rows(sql)}
    assert chances["North", 0.02] > 0.99 and chances["South", 0.02] < 0.01


def test_the_hubs_format_has_23_ordered_quantiles_of_the_same_forecast(study):
    table = study.frame(
        "from results.forecast_hub where location = 'all' and horizon = 14 order by output_type_id"
    )
    assert list(table)[-3:] == ["output_type", "output_type_id", "value"]
    assert len(table) == 23 and table.value.is_monotonic_increasing
    assert (table.target_end_date - table.reference_date).dt.days.eq(14).all()
    assert table.value[11] == study.value(
        f"select estimate from results.forecast where {NATIONAL} and horizon_days = 14"
    )


def test_regions_with_different_growth_get_different_r(study):
    sql = (
        "select lower, upper from results.reproduction_number where date = '2021-04-18' and "
        "region != 'all' order by region"
    )
    north, south = study.rows(sql)
    rising, falling = ((1 + rate * 2.1**2 / 5.5) ** ((5.5 / 2.1) ** 2) for rate in (0.04, -0.04))
    assert south[0] < falling < south[1] < 1 < north[0] < rising < north[1]


def test_a_backtest_is_what_a_build_as_of_then_gives(study, tmp_path):
    folder = write_study(tmp_path, SETTINGS, swab_counts=late_counts(), population=PEOPLE)
    with DirectBuild(Study(folder), date(2021, 4, 11)) as then:
        known = then.ref("int_swab_cells").aggregate("sum(n_tested)").fetchall()
        warnings = (
            then.ref("findings")
            .filter("finding = 'results_still_arriving'")
            .select("message")
            .fetchall()
        )
        theirs = (
            then.ref("headline")
            .filter("region = 'all'")
            .select("estimate, lower, upper")
            .fetchall()
        )
    assert known == [(4000 * (2 * 42 - 3),)]
    assert "days from 2021-04-09 are still filling up: by the usual delays, 50%" in warnings[0][0]
    sql = (
        f"select estimate, lower, upper from results.backtest where {NATIONAL} and as_of = "
        "'2021-04-11' and horizon_days = 0"
    )
    assert study.rows(sql)[0] == pytest.approx(theirs[0], rel=0.03)
    assert "results_still_arriving" not in study.findings("warning")


def test_a_second_backtest_reuses_every_fit(study):
    assert study.rows("select distinct day(as_of) from results.backtest order by 1") == [
        (11,),
        (25,),
        (28,),
    ]
    assert sum("reused" in line for line in study.said) == 3


def test_the_scores_are_those_of_the_backtests_rows(study):
    rows = study.frame(
        f"from results.backtest where {NATIONAL} and as_of < '2021-04-20' order by as_of"
    )
    now, ahead = (rows[rows.horizon_days == days].reset_index() for days in (0, 14))
    seen = np.log(ahead.settled)

    def score(forecasts):
        middle, low, high = np.log(forecasts[["estimate", "lower", "upper"]]).T.to_numpy()
        interval = high - low + 40 * (low - seen).clip(0) + 40 * (seen - high).clip(0)
        return ((0.5 * abs(seen - middle) + 0.025 * interval) / 1.5).mean()

    sql = "select n_forecasts, interval_score, baseline_interval_score from results.backtest_scores"
    found = study.rows(f"{sql} where level = 'national' and horizon_days = 14")
    assert found == [pytest.approx((2, score(ahead), score(now)))]


def test_the_planned_swabs_give_that_precision_and_power(study):
    p, rng = (
        study.value("select estimate from results.headline where region = 'all'"),
        np.random.default_rng(1),
    )
    noise = study.value(
        "select estimate from results.model_parameters where parameter = 'day_noise_sd'"
    )
    sizes = dict(
        study.rows(
            "select goal, swabs_per_week // 7 from results.planning where region = 'all' and "
            "(goal, target) in (('precision', 0.2), ('rise', 0.5))"
        )
    )

    def weeks(level, n):
        return np.log(
            rng.binomial(n, level * np.exp(rng.normal(0, noise, (20_000, 7)))).mean(axis=1) / n
        )

    assert 1.96 * weeks(p, sizes["precision"]).std() == pytest.approx(0.2, rel=0.05)
    change = weeks(1.5 * p, sizes["rise"]) - weeks(p, sizes["rise"])
    assert (change > 1.96 * change.std()).mean() == pytest.approx(0.8, abs=0.03)


def test_the_report_sets_the_forecast_apart_and_shows_past_releases(study, demo):
    study.connection.close()
    shutil.copytree(demo / ".episurvey" / "target", study.folder / ".episurvey" / "target")
    publish(Study(study.folder), load_settings(study.folder / "study.yml"), {})
    with opened(study.folder / "published" / "report.html") as page:
        assert "The forecast for 16 May 2021" in page.locator("header").inner_text()
        assert page.locator("svg").get_by_text("Forecast").count() == 3
        assert {"Past releases against the settled curve", "Swabs needed in a week"} <= set(
            page.locator("h3").all_inner_texts()
        )
    with pytest.raises(UsageError, match="nothing to backtest"):
        backtest(
            Study(study.folder),
            load_settings(study.folder / "study.yml"),
            7,
            date(2022, 1, 1),
            print,
        )


def test_many_pending_results_on_the_last_days_get_a_warning(build):
    visits = pd.DataFrame({"visit_date": START + pd.to_timedelta(np.arange(100) // 10, "D")})
    visits["result"] = np.where(
        (visits.index >= 70) & (visits.index % 2 == 0), "pending", "negative"
    )
    found = build(visits=visits, population=PEOPLE).findings("warning")["results_still_arriving"]
    assert "from 2021-03-08" in found and "50% of their results are pending" in found


def test_a_backtest_waits_until_each_pathogen_has_ten_positives(build):
    """By the first date flu has no swabs, and RSV has only a few positives."""
    covid = late_counts(42).assign(pathogen="SARS-CoV-2")
    is_late = covid.date > "2021-03-21"
    rising = 5e-6 * np.exp(0.13 * (covid.date - START).dt.days)
    rsv = covid.assign(pathogen="RSV", n_positive=np.random.default_rng(1).binomial(2000, rising))
    assert 0 < rsv.n_positive[~is_late].sum() < 10
    table = pd.concat([covid, covid[is_late].assign(pathogen="Flu"), rsv])
    settings = {"swabs": {"analyses": "main"}, "sampler": {"draws": 250}, "compute": {"workers": 1}}
    built = build(settings, ["analyses", "swab_fits"], swab_counts=table, population=PEOPLE)
    built.connection.close()
    folder, said = Study(built.folder), []
    backtest(folder, load_settings(folder.settings_file), 14, date(2021, 3, 21), said.append)
    first = pd.read_parquet(folder.backtest).groupby("outcome").as_of.min().astype(str)
    assert dict(first) == {"SARS-CoV-2": "2021-03-21", "Flu": "2021-04-04", "RSV": "2021-04-04"}
    assert not any("RSV as of 2021-03-21" in line for line in said)
