from datetime import date, datetime
from functools import partial

import numpy as np
import pandas as pd
import pytest

from episurvey.fits.fingerprint import fingerprint
from episurvey.fits.job import Job
from episurvey.swabs.curves import fit_positivity


def of(*arguments, function=fit_positivity):
    return fingerprint(Job("a", "a", function, arguments))


@pytest.mark.parametrize(
    "value",
    [
        pd.DataFrame({"x": range(1000)}),  # its repr leaves out the middle rows
        pd.Series([0.1234567891]),
        np.array(["a", None]),
        np.ma.masked_array([1, 2], [0, 1]),
        {1, 2},
        object(),
        datetime(2020, 5, 1),
        lambda: 1,
        partial(max, 1),
    ],
    ids=lambda value: type(value).__name__,
)
def test_what_cannot_be_hashed_exactly_is_refused(value):
    with pytest.raises(TypeError, match="cannot be hashed exactly"):
        of([{"deep": (value,)}])


def test_a_function_with_hidden_state_is_refused():
    with pytest.raises(TypeError, match="cannot be hashed exactly"):
        of(1, function=lambda *_: None)


def test_values_that_look_alike_differ():
    values = [None, "None", 1, True, 1.0, "1", np.nextafter(1, 2), np.float32(1), np.ones(1)]
    values += [np.ones((1, 1)), [], {}, [[]], ["a", "b"], ["ab"], [["a"], "b"], [["a", "b"]]]
    values += [
        {"a": "b"},
        [("a", "b")],
        date(2020, 5, 1),
        "2020-05-01",
        np.datetime64("2020-05-01"),
    ]
    assert len(set(map(of, values))) == len(values)
