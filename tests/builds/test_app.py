import duckdb
import numpy as np
import pandas as pd
import pytest
import yaml
from scipy import stats

from benchmarks import app_error
from episurvey.app import simulate as app
from episurvey.paths import PROJECT
from episurvey.simulate import Plan
from episurvey.simulate.study import simulate_study
from tests.support.studies import write_study

ALL = ["app_incidence", "app_prevalence", "app_recovery", "app_hotspots", "app_sensitivity"]
ALL += ["app_incidence_standardised", "app_classifier_accuracy"]
AUTUMN = "date >= '2020-09-20' and region = 'all'"


def test_the_published_day(build):
    """A check of arithmetic, on figures second-hand from the COVID Symptom Study's reports.

    England on 5 November 2020: 1,159 of 13,020 tests positive, and 0.67% newly sick.
    """
    ids = np.arange(20_000)
    reports = pd.concat(
        pd.DataFrame(
            {"user_id": ids, "reported_at": day, "healthy": (ids >= 134) | (day < "2020-11-05")}
        )
        for day in ("2020-10-27", "2020-11-03", "2020-11-04", "2020-11-05")
    )
    tests = pd.DataFrame({"user_id": ids[:13_020], "test_date": "2020-11-05", "invited": "yes"})
    study = build(
        None,
        ALL,
        app_users=pd.DataFrame(
            {"user_id": ids, "year_of_birth": 1980, "sex": "F", "region": "England"}
        ),
        app_reports=reports,
        app_tests=tests.assign(result=np.where(tests.user_id < 1159, "positive", "negative")),
        population="region,population\nEngland,55903503\nElsewhere,1",
    )
    table = study.frame("from results.app_incidence").set_index("region")
    day = table.loc["all"]
    assert list((day[["estimate", "lower", "upper"]].astype(float) / 0.0067).round(4)) == [
        0.0890,
        0.0842,
        0.0940,
    ]
    assert day.cases == pytest.approx(33_497, rel=0.01)
    assert table.loc["Elsewhere", ["estimate", "lower", "upper", "cases"]].isna().all()
    recovery = study.frame("from results.app_recovery where day < 30")
    np.testing.assert_allclose(
        recovery.recovered_share, stats.gamma.cdf(recovery.day, 2.595, scale=4.48), atol=1e-9
    )
    assert "published_recovery" in study.findings("note")


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return simulate_study(tmp_path_factory.mktemp("app"), Plan({"app": 70_000})).folder


@pytest.fixture(scope="module")
def study(build, folder):
    return build(None, [*ALL, "app_reproduction_estimates"], folder)


@pytest.mark.parametrize("table", ["app_incidence", "app_incidence_standardised"])
def test_incidence_is_near_the_truth(study, folder, table):
    ratio = study.value(f"""
        select sum(estimate) / sum(truth) from results.{table} inner join (
            select date, avg(incidence) over (order by date rows 13 preceding) as truth
            from '{folder}/truth/app_incidence.csv' where region = 'all' and age_group = 'all'
        ) using (date) where {AUTUMN}
    """)
    assert ratio == pytest.approx(1, abs=0.15)


def test_the_expected_counts_that_explain_the_error_are_those_built(study):
    """Those who join while ill take tests but are never newly sick, which raises the estimate."""
    onsets = app_error.onsets()[1]
    expected, without = (
        70_000 * app.expected_counts(onsets, ill_joiners=ill_joiners)[:, 2:].sum(axis=0)
        for ill_joiners in (True, False)
    )
    sql = "select sum(n_positive), sum(n_tested - n_positive) from intermediate.int_app_daily"
    for where, means in (("", expected), (" where was_sick_at_sign_up", expected - without)):
        found = np.array(study.rows(sql + where)[0], float)
        # A joiner's later illnesses are nearly all of other kinds, so only positives compare.
        assert (abs(found - means) < 3 * np.sqrt(means))[: 1 if where else 2].all()


def test_halving_the_reports_barely_moves_incidence(build, study, folder, tmp_path):
    users, reports, tests = (
        pd.read_parquet(folder / "inputs" / f"app_{name}.parquet")
        for name in ("users", "reports", "tests")
    )
    reports["kept"] = np.random.default_rng(1).random(len(reports)) < 0.5
    # An illness that now goes unreported brings no invitation, so its test goes too.
    unwell = reports.assign(illness=reports.healthy.cumsum())[~reports.healthy]
    unwell["seen"] = unwell.groupby(["user_id", "illness"]).kept.transform("any")
    tests = duckdb.sql("""
        select tests.* from tests asof join unwell
        on tests.user_id = unwell.user_id and test_date >= reported_at::date where seen
    """).df()
    half = write_study(tmp_path, app_users=users, app_tests=tests)
    reports[reports.kept].to_parquet(half / "inputs" / "app_reports.parquet")
    sql = f"select sum(estimate) from results.app_incidence where {AUTUMN}"
    ratio = build(None, ["app_incidence"], half).value(sql) / study.value(sql)
    print(f"halved within {ratio:.3f}")
    assert ratio == pytest.approx(1, abs=0.1)


def test_areas_share_out_their_regions_cases(study):
    gaps = study.frame("""
        select sum(cases_per_100k * population) / 1e5 / any_value(cases) as ratio
        from results.app_hotspots
        inner join (select area, sum(population) as population
        from intermediate.int_app_population group by all) using (area)
        inner join results.app_incidence using (date, region)
        where date = '2020-11-01' and cases > 0 group by region
    """)
    assert len(gaps) == 9
    np.testing.assert_allclose(gaps.ratio, 1, rtol=1e-5)


def test_the_classifiers_auc_is_the_rank_sum_statistic(study):
    tests = study.frame("""
        select result, max(score)::double as score
        from intermediate.int_app_test_rows inner join intermediate.int_app_days using (user_number)
        where status = 'used' and is_symptomatic and test_date - date between 0 and 7
        group by user_number, test_date, result
    """)
    cases, others = (tests.score[tests.result == result] for result in ("positive", "negative"))
    found = dict(study.rows("select measure, estimate from results.app_classifier_accuracy"))
    auc = stats.mannwhitneyu(cases, others).statistic / len(cases) / len(others)
    assert found == pytest.approx(
        {"auc": auc, "sensitivity": (cases > 0).mean(), "specificity": (others <= 0).mean()}
    )


def test_the_real_exports_spellings_and_faults(build, tmp_path):
    files = {
        "patients.csv": (
            "id,year_of_birth,gender,ladcd\na,1980.0,1,E08000003\nb,2035,0,E08000003\n"
            "c,1880,0,E08000003"
        ),
        "assessments.csv": "patient_id,created_at,health_status,fatigue,loss_of_smell\n"
        "a,2020-05-01 23:30:00.123000+01:00,not_healthy,significant,True\n"
        "a,2020-05-01 09:00:00+01:00,healthy,,\nb,2020-05-01 09:00:00+01:00,healthy,no,False\n"
        "z,2020-05-01 09:00:00+01:00,healthy,,",
        "covid_test.csv": "patient_id,date_taken_specific,result,invited_to_test,mechanism\n"
        "a,2020-05-02,positive,True,nose_throat_swab\na,2020-05-03,negative,False,blood_sample",
    }
    write_study(tmp_path)
    for name, text in files.items():
        (tmp_path / "inputs" / name).write_text(text)
    settings = yaml.safe_load((PROJECT / "examples" / "symptom_app" / "study.yml").read_text())
    study = build(settings, folder=tmp_path)
    assert study.rows("select date::varchar, score::double from intermediate.int_app_days") == [
        ("2020-05-01", 0.96)
    ]
    assert study.summary("app_tests") == (2, 1, 1, 0)
    assert study.rows('select "column", value from quality.rejected_rows order by all') == [
        ("patient_id", "z"),
        ("year_of_birth", "1880"),
        ("year_of_birth", "2035"),
    ]


@pytest.mark.parametrize(
    "times",
    [
        ("2021-03-03 21:10:00", "2021-03-03 09:10:00"),
        ("3 March 2021 9:10 pm", "3 March 2021 9:10 am"),
        ("44258.8819444444", "44258.3819444444"),
        ("44258,8819444444", "44258,3819444444"),
    ],
)
def test_a_reports_time_of_day_is_read_in_each_form(build, times):
    reports = pd.DataFrame({"user_id": 1, "reported_at": times, "healthy": True})
    study = build(None, ["stg_app_reports"], app_reports=reports)
    found = study.rows("select reported_at + reported_at_time from staging.stg_app_reports")
    assert sorted(str(time) for (time,) in found) == ["2021-03-03 09:10:00", "2021-03-03 21:10:00"]
