"""One small study with every input, and the ways in which people would save it."""

import gzip
import io

import numpy as np
import pandas as pd


def clean_inputs():
    rng = np.random.default_rng(1)
    days = pd.date_range("2020-05-05", periods=24)
    regions = np.resize(["Côte & Vale", "North"], 24)
    ids = [f"{i // 4:03}" for i in range(24)]
    return {
        "visits": pd.DataFrame(
            {
                "participant_id": ids,
                "visit_date": days,
                "age": np.repeat([20, 30, 40, 50, 60, 90], 4),
                "sex": np.repeat(["female", "male"], 12),
                "region": regions,
                "local_authority": np.resize(["X1", "X2", "X3", "X2"], 24),
                "result": np.resize(["positive", "negative", "negative", "void", "negative"], 24),
                "ct_n": np.resize([24.5, np.nan, np.nan, np.nan, np.nan], 24),
                "symptoms": np.resize(["yes", "no", None], 24),
            }
        ),
        "swab_counts": pd.DataFrame(
            {
                "date": days,
                "age_group": "20-29",
                "n_tested": rng.integers(900, 1300, 24),
                "n_positive": 3,
            }
        ),
        "population": pd.DataFrame(
            [
                (r, a, s, g, 12_000 * 10**i)
                for i, (r, a) in enumerate(
                    [("Côte & Vale", "X1"), ("North", "X2"), ("Côte & Vale", "X3")]
                )
                for s in ("female", "male")
                for g in ("0-19", "20-29", "30+")
            ],
            columns=["region", "local_authority", "sex", "age_group", "population"],
        ),
        "population_shares": pd.DataFrame(
            {
                "factor": "job",
                "level": ["a", "b"] * 4,
                "share": [0.25, 0.75] * 4,
                "date": np.repeat(days[[0, 1, 2, 20]], 2),
            }
        ),
        "areas": pd.DataFrame(
            {
                "local_authority": ["X1", "X2", "X3"],
                "region": regions[:3],
                "name": ["A, b", "C; d", "E"],
            }
        ),
        "area_neighbours": pd.DataFrame({"local_authority": ["X1", "X2"], "neighbour": "X3"}),
        "variant_counts": pd.DataFrame(
            {"date": days, "variant": np.resize(["A", "B.1"], 24), "n_sequenced": 1200}
        ),
        "boosted_areas": pd.DataFrame({"local_authority": ["X1"], "group": ["east"]}),
        "serology_samples": pd.DataFrame(
            {
                "sample_id": [f"0{i}" for i in range(24)],
                "assay": "rbd",
                "sample_date": days,
                "region": regions,
                "value": np.resize([4.95, 5.25, 1250.5], 24),
            }
        ),
        "serology_counts": pd.DataFrame(
            {
                "collection": "b",
                "assay": "rbd",
                "start_date": days,
                "end_date": days,
                "n_positive": 7,
                "n_negative": rng.integers(900, 1300, 24),
            }
        ),
        "assay_validation": pd.DataFrame(
            {
                "assay": "rbd",
                "truth": ["infected", "uninfected"],
                "n_positive": [90, 2],
                "n_negative": [10, 1100],
            }
        ),
        "app_users": pd.DataFrame(
            {
                "user_id": ["007", "07"],
                "year_of_birth": 1980,
                "sex": ["female", "male"],
                "region": regions[:2],
            }
        ),
        "app_reports": pd.DataFrame(
            {
                "user_id": np.resize(["007", "07"], 24),
                "reported_at": days,
                "healthy": ["yes"] * 22 + ["no"] * 2,
            }
        ),
        "app_tests": pd.DataFrame(
            {
                "user_id": "007",
                "test_date": days,
                "result": np.resize(["positive", "negative"], 24),
                "invited": "yes",
            }
        ),
    }


def text(table, **options):
    return table.to_csv(index=False, **options)


def workbook(table):
    file = io.BytesIO()
    with pd.ExcelWriter(file, engine="xlsxwriter") as book:
        pd.DataFrame({"About": ["A cover sheet"]}).to_excel(book, sheet_name="Cover")
        table.to_excel(book, sheet_name="Data", index=False, startrow=2, startcol=1)
    return file.getvalue()


def serials(table):
    dates = table.select_dtypes("datetime")
    return table.assign(
        **{name: (column - pd.Timestamp("1899-12-30")).dt.days for name, column in dates.items()}
    )


def thousands(table, swap):
    numbers = table.select_dtypes("number").drop(columns="year_of_birth", errors="ignore")
    marks = str.maketrans(",.", ".,") if swap else {}
    return table.assign(
        **{
            name: column.map(lambda x: f"{x:,}".translate(marks), "ignore")
            for name, column in numbers.items()
        }
    )


def respelled(table):
    words = {
        "female": "F",
        "male": " Ｍ",
        "positive": "Detected",
        "negative": "Not detected",
        "void": "Inconclusive.",
    }
    words |= {"yes": "TRUE", "no": "N", "20-29": "[20,30)", "0-19": "0 to 19", "30+": "30 and over"}
    table = table.replace(words)
    if "age" in table:
        table = table.assign(age=table.age.astype(str).replace("90", "90+"))
    return table if "population" in table else table.replace({"Côte & Vale": "COTE AND VALE"})


def deliveries(table):
    first, second = table.iloc[: len(table) // 2], table.iloc[len(table) // 2 :]
    return {
        "1.csv": text(first),
        "2.xlsx": workbook(second.iloc[:, ::-1].assign(extra=1)),
        "3 again.csv": text(first),
    }


# Each gives the files of an input's folder.
VARIANTS = {
    "byte-order mark and CRLF": lambda t: {
        "a.csv": text(t, lineterminator="\r\n").encode("utf-8-sig")
    },
    "UTF-16 with tabs": lambda t: {"a.txt": text(t, sep="\t").encode("utf-16")},
    "UTF-16 with no mark": lambda t: {"a.csv": text(t).encode("utf-16-be")},
    "Windows-1252 and CR": lambda t: {"a.csv": text(t, lineterminator="\r").encode("cp1252")},
    "European": lambda t: {
        "a.csv": "sep=;\n" + text(thousands(t, True), sep=";", date_format="%d.%m.%Y")
    },
    "American": lambda t: {"a.csv": text(thousands(t, False), date_format="%-m/%-d/%y %I:%M %p")},
    "named months, all quoted": lambda t: {"a.csv": text(t, date_format="%d %b %Y", quoting=1)},
    "titles, blanks and notes": lambda t: {
        "a.csv": "Table 1, revised\n\n"
        + text(t).replace("\n", "\n\n,,\n", 1)
        + "Total"
        + ",9" * (t.shape[1] - 1)
        + "\n\nSource: a lab, 2020\n* Provisional"
    },
    "headers": lambda t: {
        "a.csv": text(t.iloc[:, ::-1].rename(columns=lambda c: f" {c.replace('_', ' ').title()} "))
    },
    "spellings": lambda t: {"a.csv": text(respelled(t), na_rep="NA")},
    "workbook": lambda t: {"a.xlsx": workbook(t)},
    "serial numbers": lambda t: {"a.xlsx": workbook(serials(t))},
    "gzip": lambda t: {"a.csv.gz": gzip.compress(text(t).encode())},
    "Parquet": lambda t: {"a.parquet": t.to_parquet()},
    "deliveries": deliveries,
}
