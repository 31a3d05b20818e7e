import pandas as pd
import pytest

from episurvey.report.charts import curves, heat, ratio_ticks


@pytest.mark.parametrize(("lower", "upper"), [(0.01, 90), (0.6, 1.7), (1.3, 3.5), (0.96, 1.03)])
def test_a_ratio_axis_has_marks_however_narrow_its_range(lower, upper):
    ticks = ratio_ticks(pd.DataFrame({"estimate": [upper], "lower": lower, "upper": upper}))
    assert len(ticks) >= 3
    assert 1 in ticks
    assert min(lower, 1) <= min(ticks) and max(ticks) <= upper


def test_the_age_axis_marks_ages_that_have_a_row():
    day = pd.Timestamp("2020-05-01")
    frame = pd.DataFrame({"age": range(0, 90, 3), "date": day, "end": day, "estimate": 0.1})
    assert heat(frame, 1)["encoding"]["y"]["axis"]["values"] == [0, 15, 30, 45, 60, 75]


def test_a_curve_in_words():
    frame = pd.DataFrame(
        {"date": pd.date_range("2021-03-01", periods=3), "estimate": [0.01, 0.05, 0.02]}
    ).eval("lower = estimate / 2 \n upper = estimate * 2")
    (panel,) = curves("", "", frame).panels
    assert panel.spec["description"] == (
        "From 1.00% (0.50% to 2.00%) on 1 March 2021 to 2.00% (1.00% to 4.0%) on 3 March 2021. "
        "The highest is 5.0% (2.50% to 10.0%) on 2 March 2021."
    )


def test_no_two_series_share_a_colour():
    frame = pd.DataFrame({"series": list("abcdefgh"), "date": pd.Timestamp("2021-03-01")})
    frame = frame.assign(estimate=0.1, lower=0.05, upper=0.2)
    assert len({colour for _, colour in curves("", "", frame[:7]).legend}) == 7
    assert [panel.title for panel in curves("", "", frame).panels] == list("abcdefgh")


def test_a_figure_says_what_it_leaves_out():
    frame = pd.DataFrame({"series": list(map(str, range(61))), "date": pd.Timestamp("2021-03-01")})
    figure = curves("", "", frame.assign(estimate=0.1, lower=0.05, upper=0.2))
    assert len(figure.panels) == 60 and "first 60 of 61" in figure.caption
