"""Small simulated studies of random shape, in which many counts are small."""

import numpy as np
import pandas as pd

START = pd.Timestamp("2020-05-04")


def random_study(seed):
    """The settings and the inputs. Groups are of very unequal size, and some answers are lost."""
    rng = np.random.default_rng(seed)
    regions = [f"Region {i}" for i in range(rng.integers(2, 6))]
    districts = [(region, f"{region} district {i}") for region in regions for i in range(3)]
    population = pd.DataFrame(
        (*place, ages, sex, rng.integers(5000, 50_000))
        for place in districts
        for ages in ("0-39", "40+")
        for sex in ("female", "male")
    ).set_axis(["region", "local_authority", "age_group", "sex", "population"], axis=1)

    def pick(levels, size, lost=0):
        values = np.array(levels, object)[
            rng.choice(len(levels), size, p=_unequal(rng, len(levels)))
        ]
        values[rng.choice(size, lost)] = None
        return values

    def people(size):
        homes = np.array(districts)[
            rng.choice(len(districts), size, p=_unequal(rng, len(districts)))
        ]
        return pd.DataFrame(homes, columns=["region", "local_authority"]).assign(
            sex=rng.choice(["female", "male"], size), age=rng.integers(15, 76, size)
        )

    settings = {
        "simulated": True,
        "seed": seed,
        "factors": {"job": {}},
        "swabs": {
            "analyses": ["risk_factors", "by_job", *["local"] * (seed == 2)],
            "age_groups": [0, 40],
            "models": {"by_job": {"terms": "job", "report_by": ["job", ["region", "age_group"]]}},
        },
        "serology": {"age_groups": [0, 40], "analyses": ["local"] * (seed == 2)},
        "app": {"window_days": int(rng.choice([7, 14])), "min_recovery_cases": 20},
        "sampler": {"chains": 2, "draws": 50, "engine": "laplace"},
        "compute": {"workers": 1},
    }
    inputs = {
        "visits": _visits(rng, people, pick),
        **_serology(rng, people, pick),
        **_app(rng, people),
    }
    inputs["visits"]["job"] = np.where(inputs["visits"].index % 150 == 9, "rare", "usual")
    inputs["visits"]["survey_weight"] = 1
    if seed == 1:
        inputs["variant_counts"] = (
            "date,variant,n_sequenced\n"
            + "".join(
                f"2020-05-{day:02},A,9\n2020-05-{day:02},B,{day // 3}\n" for day in range(4, 30, 5)
            )
            + "2020-05-14,C,2"
        )
    shares = "factor,level,share\njob,rare,0.01\njob,usual,0.99"
    return settings, {"population": population, "population_shares": shares, **inputs}


def tiniest_study():
    """Four people, three positive swabs, and one small collection of sera beside another."""
    visits = pd.DataFrame(
        {"participant_id": person, "visit_date": START + pd.Timedelta(days=day), "age": 30}
        | {"result": "positive" if (person, day // 3) == (0, 2) else "negative"}
        for person in range(4)
        for day in range(15)
    )
    samples = pd.DataFrame(
        {"sample_date": START, "assay": "euroimmun", "collection": ["a"] * 3 + ["b"] * 60}
    ).assign(result=["positive", "negative", "negative"] * 21)
    settings = {
        "simulated": True,
        "swabs": {"analyses": ["main"]},
        "sampler": {"chains": 2, "draws": 50},
        "compute": {"workers": 1},
    }
    population = "region,population\nAnywhere,1000"
    visits["region"] = "Anywhere"
    return settings, {"visits": visits, "serology_samples": samples, "population": population}


def _unequal(rng, size):
    weights = rng.permutation(np.geomspace(1, rng.uniform(5, 60), size))
    return weights / weights.sum()


def _dates(days):
    return START + pd.to_timedelta(days, "D")


def _results(rng, size, share):
    return np.where(rng.random(size) < share, "positive", "negative")


def _visits(rng, people, pick):
    size = rng.integers(300, 900)
    visits = people(size).assign(
        participant_id=np.arange(size),
        visit_date=_dates(rng.integers(0, 28, size)),
        result=_results(rng, size, rng.uniform(0.05, 0.3)),
        ethnicity=pick(["white", "asian", "black"], size, rng.integers(1, 5)),
        patient_facing=pick(["yes", "no"], size, rng.integers(0, 12)),
    )
    visits.loc[: rng.integers(4), "result"] = "void"
    return visits


def _serology(rng, people, pick):
    """One collection has every factor, and the other only a region."""
    size = rng.integers(300, 700)
    full = people(size).assign(
        collection="full", ethnicity=pick(["white", "asian", "black"], size, rng.integers(1, 5))
    )
    plain = people(size // 3)[["region"]].assign(collection="plain")
    samples = pd.concat([full, plain], ignore_index=True)
    samples = samples.astype({"age": "Int64"}).assign(
        assay="own",
        sample_date=_dates(rng.integers(0, 35, len(samples))),
        result=_results(rng, len(samples), rng.uniform(0.08, 0.3)),
    )
    panels = pd.DataFrame(
        [
            ("infected", "early", rng.integers(1, 3), rng.integers(0, 3)),
            ("infected", "late", rng.integers(60, 90), rng.integers(5, 12)),
            ("uninfected", None, rng.integers(0, 9), rng.integers(300, 600)),
        ],
        columns=["truth", "since_onset", "n_positive", "n_negative"],
    )
    return {"serology_samples": samples, "assay_validation": panels.assign(assay="own")}


def _app(rng, people):
    """Users report daily for nine weeks, and most illnesses bring a test."""
    size, n_days = rng.integers(500, 900), 63
    users = people(size).assign(user_id=np.arange(size))
    onset, days = rng.integers(-3, n_days + 10, size), 1 + rng.geometric(0.15, size)
    infected = rng.random(size) < 0.55
    user, day = np.divmod(np.arange(size * n_days), n_days)
    unwell = (day >= onset[user]) & (day < (onset + days)[user])
    is_tested = (onset > 8) & (onset < n_days - 1) & (rng.random(size) < 0.9)
    smell = infected & (rng.random(size) < 0.8)
    smell[rng.choice(np.flatnonzero(is_tested & ~infected), rng.integers(2, 5))] = True
    reports = pd.DataFrame(
        {"user_id": user, "reported_at": _dates(day), "healthy": ~unwell, "fever": unwell}
        | dict.fromkeys(["loss_of_smell", "skipped_meals"], unwell & smell[user])
    )
    tests = pd.DataFrame(
        {"user_id": users.user_id, "test_date": _dates(onset + 1), "invited": True}
    )
    tests["result"] = np.where(infected, "positive", "negative")
    return {
        "app_users": users.assign(year_of_birth=2020 - users.age).drop(columns="age"),
        "app_reports": reports,
        "app_tests": tests[is_tested],
    }
