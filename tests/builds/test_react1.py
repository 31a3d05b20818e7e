"""REACT-1's real swabs, against rstanarm and against the study's published prevalence."""

import pandas as pd
import pytest
import yaml

from episurvey.paths import PROJECT
from tests.support.studies import FIXTURES, shared

SELECT = ["positivity", "fit_diagnostics"]


@pytest.fixture
def settings():
    example = yaml.safe_load((PROJECT / "examples" / "react1" / "study.yml").read_text())
    example["inputs"]["swab_counts"]["path"] = str(shared("react1/rounds_1_to_19_go.csv"))
    return example


def test_paper_agrees_with_rstanarm_on_rounds_1_to_6(build, settings):
    settings["inputs"]["swab_counts"]["constants"] = {}
    settings["swabs"] = {"analyses": ["paper"], "end_date": "2020-11-02"}
    ours = build(settings, SELECT).frame("from results.positivity where age_group = 'all'")
    reference = pd.read_csv(FIXTURES / "react1_rstanarm.csv", parse_dates=["date"])
    both = ours.merge(reference, on=["region", "date"], suffixes=("", "_stan"))
    assert len(both) == len(ours) == len(reference)
    distance = ((both.estimate - both.estimate_stan) / both.sd).abs()
    width = (both.upper - both.lower) / (both.upper_stan - both.lower_stan)
    print(f"medians within {distance.max():.2f} SD; widths {width.min():.2f}-{width.max():.2f}")
    assert distance.max() < 0.3
    assert width.between(0.8, 1.2).all()


def test_main_matches_the_published_rounds(build, settings):
    study = build(settings, SELECT)
    assert study.summary("swab_counts") == (5454, 5454, 0, 0)
    assert study.value("select converged from results.fit_diagnostics")
    assert study.value("select sum(n_tested) from intermediate.int_swab_cells") == 2_494_557
    inside = study.rows(f"""
        select round, 100 * avg(estimate) between min(lower_pct) and min(upper_pct)
        from results.positivity
        inner join '{FIXTURES / "react1_published.csv"}' on date between start_date and end_date
        where region = 'all' and age_group = 'all'
        group by all
    """)
    print("rounds outside:", [number for number, is_inside in inside if not is_inside])
    assert len(inside) == 16
    assert sum(is_inside for _, is_inside in inside) >= 13
