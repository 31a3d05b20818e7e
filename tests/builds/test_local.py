"""Local areas, in a simulated country of two regions: a square of 16 areas, and an island."""

import json
import shutil

import numpy as np
import pandas as pd
import pytest

from episurvey.inputs.shapes import Map
from episurvey.model.archive import unpack
from episurvey.model.local import Areas
from episurvey.publish.release import publish
from episurvey.settings import load_settings
from episurvey.study import Study
from tests.support.browser import opened
from tests.support.studies import shared

NUMBER = np.arange(17)
AREAS = pd.DataFrame(
    {
        "local_authority": [f"{i:03}" for i in NUMBER],
        "region": np.where(NUMBER < 8, "North", "South"),
        "name": ["<b>Corner</b>", *(f"Area {i}" for i in range(1, 16)), "Isle"],
        "deprivation": np.resize([0, 1, 1, 0, 1], 17) * 10.0,
    }
)
PEOPLE = AREAS.iloc[:, :2].assign(population=10_000 + 1237 * NUMBER**2)
SETTINGS = {
    "area_predictors": ["deprivation"],
    "report": {"map": "map.geojson"},
    "swabs": {"analyses": ["local"]},
    "serology": {
        "analyses": ["local"],
        "assays": {"kit": {"sensitivity": 0.9, "specificity": 0.99}},
    },
}
LAST = "from results.local_positivity where date = '2021-04-25'"


def square(i):
    x, y = (i % 4, i // 4) if i < 16 else (6, 6)
    ring = [[x, y], [x + 1, y], [x + 1, y + 1], [x, y + 1], [x, y]]
    properties = {"fid": i + 1, "code": i, "note": "Area 3"}
    return {"properties": properties, "geometry": {"type": "Polygon", "coordinates": [ring]}}


def with_map(folder, numbers=NUMBER.tolist()):  # noqa: B008
    (folder / "map.geojson").write_text(json.dumps({"features": list(map(square, numbers))}))
    return folder


def truth(area, day):
    """An outbreak grows around the first corner."""
    near = np.exp(-((area % 4) ** 2 + (area // 4) ** 2) / 4)
    return 0.01 * np.exp(1.5 * near * day / 55 + 0.04 * AREAS.deprivation.to_numpy()[area])


def swabs():
    """Area 5 has none."""
    day, area = (grid.ravel() for grid in np.meshgrid(np.arange(0, 56, 5), np.delete(NUMBER, 5)))
    table = PEOPLE.iloc[area, :1].assign(date=np.datetime64("2021-03-01") + day, n_tested=900)
    return table.assign(n_positive=np.random.default_rng(1).binomial(900, truth(area, day)))


def sera():
    area, late = np.resize(NUMBER, 34), np.arange(34) // 17
    positive = np.random.default_rng(1).binomial(1500, 0.01 + 5 * truth(area, 55 * late))
    dates = np.datetime64("2021-03-01") + 40 * late
    table = PEOPLE.iloc[area, :1].assign(assay="kit", start_date=dates, end_date=dates + 10)
    return table.assign(n_positive=positive, n_negative=1500 - positive)


@pytest.fixture(scope="module")
def study(build, tmp_path_factory):
    windows = [{"start_date": f"2021-{m}-01", "end_date": f"2021-{m}-28"} for m in ("03", "04")]
    settings = SETTINGS | {"serology": SETTINGS["serology"] | {"windows": windows}}
    inputs = {
        "population": PEOPLE,
        "areas": AREAS,
        "swab_counts": swabs(),
        "serology_counts": sera(),
    }
    folder = with_map(tmp_path_factory.mktemp("local"))
    return build(settings, ["release_contents"], folder, **inputs), folder


def test_the_outbreak_is_found_and_the_intervals_hold(study):
    table = study[0].frame("from results.local_positivity")
    true = truth(table.area.astype(int), (table.date - pd.Timestamp("2021-03-01")).dt.days)
    assert sorted(set(table.date.dt.day_of_week)) == [6]
    assert true.between(table.lower, table.upper).mean() > 0.85
    last = study[0].frame(LAST).set_index("area")
    assert last.probability_above_national["001"] > 0.95
    assert last.probability_increasing["001"] > max(0.7, last.probability_increasing["015"])
    assert last.rank_upper["001"] <= 4 < last.rank_lower["015"]
    assert last.probability_above_national["015"] < 0.05
    assert study[0].value("select bool_and(converged) from results.fit_diagnostics")
    slope = (
        "select lower, upper from results.model_parameters where fit = 'local' and level = "
        "'deprivation'"
    )
    ((lower, upper),) = study[0].rows(slope)
    assert 0 < lower < 0.04 * AREAS.deprivation.std(ddof=0) < upper


def test_an_area_with_no_swabs_borrows_from_its_neighbours(study):
    last = study[0].frame(LAST).set_index("area")
    assert "Area 5" in study[0].findings("note")["unsampled_areas"]
    assert last.estimate["005"] > 1.3 * last.estimate["003"]  # of one region, and as deprived
    assert "Isle" in study[0].findings("note")["islands"]


def test_areas_add_up_to_their_region_and_the_nation_draw_by_draw(study):
    folder = study[0].value("select folder from results.fit_diagnostics where fit = 'local'")
    with np.load(study[1] / "fits" / folder / "draws.npz") as stored:
        model, curves = (
            unpack(stored),
            dict(zip(stored["region"], stored["positivity"], strict=True)),
        )
        areas = model.poststratify(Areas.of(model.survey).weights, stored["coefficients"])[1:]
    for region, curve in curves.items():
        people = PEOPLE.population * ((PEOPLE.region == region) | (region == "all"))
        np.testing.assert_allclose(np.average(areas, 0, people), curve, rtol=1e-5)


def test_serology_has_the_same(study):
    table = study[0].frame("from results.local_seroprevalence order by end_date, area")
    true = 5 * truth(np.resize(NUMBER, 34), np.arange(34) // 17 * 55) / 0.89
    assert ((table.lower < true) & (true < table.upper)).mean() > 0.85
    assert table.probability_increasing[:17].isna().all()
    assert table.probability_increasing[17] > 0.99 > table.probability_increasing[32]


@pytest.mark.parametrize("name", ["local_positivity", "local_seroprevalence"])
def test_a_release_has_no_areas_exact_figure(study, name):
    key = "date, area" if name == "local_positivity" else "end_date, area"
    exact, shown = (
        study[0].frame(f"from {schema}.{name} order by {key}")
        for schema in ("results", "published")
    )
    assert not (shown[["estimate", "lower", "upper"]] == exact[["estimate", "lower", "upper"]]).any(
        axis=None
    )
    assert exact.estimate.between(shown.lower, shown.upper).all()
    assert shown.probability_increasing.nunique() <= 7


def test_the_map_has_a_slider_and_each_areas_curve(study, demo):
    built, folder = study
    built.connection.close()
    shutil.copytree(demo / ".episurvey" / "target", folder / ".episurvey" / "target")
    publish(Study(folder), load_settings(folder / "study.yml"), {})
    with opened(folder / "published" / "report.html") as page:
        assert "local areas are clearly above the average" in page.locator("header").inner_text()
        chart = page.locator(
            "section", has=page.locator("h2", has_text="Local areas")
        ).first.locator(".chart")
        shapes = chart.locator(".levels_marks path")
        colours = [shape.get_attribute("fill") for shape in shapes.all()]
        assert len(colours) == 17 and "25 April 2021" in chart.text_content()
        chart.locator("input[type=range]").fill("0")
        chart.get_by_text("7 March 2021").first.wait_for()
        assert colours != [shape.get_attribute("fill") for shape in shapes.all()]
        chart.locator("select").select_option(label="<b>Corner</b>")
        chart.locator("svg").get_by_text("<b>Corner</b>").wait_for()
        shapes.last.click()
        chart.locator("svg").get_by_text("Isle").wait_for()
        assert (chart.locator(".curve_marks path").count(), page.locator("b").count()) == (8, 0)
    with opened(folder / "published" / "report.html", width=360) as page:
        maps = page.locator(".chart svg", has=page.locator(".levels_marks")).first
        assert float(maps.get_attribute("width")) <= 360
        assert "Highest are" in maps.get_attribute("aria-label")


def checked(build, settings=None, folder=None, **inputs):
    given = {"population": PEOPLE, "areas": AREAS, "swab_counts": swabs()} | inputs
    return build({"swabs": {"analyses": ["local"]}} | (settings or {}), folder=folder, **given)


def test_a_list_of_neighbours_with_slips(build):
    both = [("000", "001"), ("001", "002"), ("Area 9", "010"), ("010", "011")]
    pairs = [
        *both,
        *(pair[::-1] for pair in both),
        ("002", "003"),
        ("004", "X"),
        ("007", "007"),
        ("016", ""),
    ]
    table = swabs().assign(region="North").replace({"local_authority": {"004": "Q"}})
    study = checked(
        build,
        swab_counts=table,
        area_neighbours=pd.DataFrame(pairs, columns=["local_authority", "neighbour"]),
    )
    assert study.rows("select count(district) from intermediate.area_graph") == [(5,)]
    assert "row 11" in study.findings("warning")["unknown_neighbours"]
    assert "10,800 swabs" in study.findings("warning")["outside_areas"]
    notes = study.findings("note")
    assert (
        "002 and 003" in notes["one_way_neighbours"] and "2 groups" in notes["separate_components"]
    )


def test_with_no_neighbours_areas_are_exchangeable(build):
    given = {"population": PEOPLE, "swab_counts": swabs().query("date < '2021-03-02'")}
    study = build(
        {"swabs": {"analyses": ["local"]}}, ["local_positivity", "model_parameters"], **given
    )
    assert "no_neighbours" in study.findings("note")
    assert study.rows(
        "select count(*), count(probability_increasing) from results.local_positivity"
    ) == [(17, 0)]
    assert not study.rows("from results.model_parameters where parameter like '%spatial%'")


def test_what_the_map_or_the_predictors_lack_is_named(build, tmp_path):
    settings = SETTINGS | {"area_predictors": ["deprivation", "income"]}
    areas = AREAS.assign(deprivation=AREAS.deprivation.mask(NUMBER == 2))
    study = checked(build, settings, with_map(tmp_path, range(1, 17)), areas=areas)
    assert "no shape for: 000" in study.findings("warning")["areas_not_on_map"]
    assert "002" in study.findings("warning")["predictor_missing"]
    assert "income" in study.findings("error")["predictor_unusable"]


def test_too_many_areas_and_weeks_are_refused_before_any_fit(build):
    rng = np.random.default_rng(1)
    people = pd.DataFrame(
        {"local_authority": range(3000), "region": "A", "population": rng.integers(1e3, 1e6, 3000)}
    )
    table = people.iloc[:60, :1].assign(
        date=pd.date_range("2021-03-01", periods=60, freq="7D"), n_tested=9, n_positive=1
    )
    study = build({"swabs": {"analyses": ["local"]}}, population=people, swab_counts=table)
    assert "3,000 areas by 30 fortnights" in study.findings("error")["too_many_area_periods"]


def test_englands_boundaries_give_its_list_of_neighbours():
    names = pd.read_csv(shared("districts/lookup.csv")).set_index("ltla_code").ltla_name
    found = Map.read(shared("districts/boundaries.geojson"), names.to_dict()).touching()
    listed = pd.read_csv(shared("districts/neighbours.csv")).query("link == 'boundary'")
    theirs = {frozenset(pair) for pair in listed.iloc[:, :2].to_numpy()}
    assert theirs <= set(map(frozenset, found))
    assert len(found) < 1.03 * len(theirs)
