import pandas as pd
import pytest

from episurvey.report.charts import heat, ratio_ticks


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
