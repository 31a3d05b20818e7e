"""Each variant's share, growth advantage and positivity, from the stored draws of the fits."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any, cast

import numpy as np
import pandas as pd
import pyarrow as pa
from duckdb import DuckDBPyRelation
from scipy import special

from episurvey.fits.in_study import stored_draws
from episurvey.fits.job import estimates
from episurvey.model.archive import unpack
from episurvey.model.shares import ShareModel
from episurvey.model.survey import ALL
from episurvey.settings import Settings
from episurvey.stats.arrays import Flags, Floats
from episurvey.stats.summary import interval
from episurvey.swabs.headline import Pathogen, headline_draws, pathogens_of
from episurvey.swabs.pathogens import VariantSettings
from episurvey.swabs.variant_jobs import METHODS, fit_name

_GROWTH = ["growth", "growth_lower", "growth_upper"]
_SCHEMA = pa.schema(
    dict.fromkeys(["quantity", "pathogen", "region", "variant", "reference", "method"], pa.string())
    | dict.fromkeys(["date", "half_date", "half_date_lower", "half_date_upper"], pa.date32())
    | dict.fromkeys(["estimate", "lower", "upper", "relative_r"], pa.float64())
    | dict.fromkeys(_GROWTH, pa.float64())
    | {"probability_increasing": pa.float64(), "is_masked": pa.bool_(), "n_sequenced": pa.int64()}
)
_LEAST_SHARE, _DAYS_AHEAD = 0.001, 90
_rows = partial(estimates, _SCHEMA)


@dataclass(frozen=True)
class Shares:
    model: ShareModel
    logs: Floats  # regions x variants x days x draws

    @classmethod
    def of(cls, stored: Mapping[str, Any]) -> "Shares":
        model = cast(ShareModel, unpack(stored))
        return cls(model, model.log_shares(stored["coefficients"]))

    @property
    def variants(self) -> np.ndarray:
        return np.array(self.model.survey.population.factor("variant").levels)

    @property
    def regions(self) -> tuple[str, ...]:
        return self.model.survey.population.factor("region").levels

    @property
    def counts(self) -> Floats:
        """Regions x variants."""
        survey = self.model.survey
        counts = np.bincount(survey.cell, survey.positive, len(survey.population.codes))
        return counts.reshape(self.logs.shape[:2]).astype(float)


def variant_table(
    session: Any,
    settings: Settings,
    fits: DuckDBPyRelation,
    cells: DuckDBPyRelation,
    pathogens: DuckDBPyRelation,
    people: DuckDBPyRelation,
) -> pa.Table:
    tables, known = [_SCHEMA.empty_table()], {p.name: p for p in pathogens_of(pathogens)}
    sizes = dict(people.aggregate("region, sum(population)").fetchall())
    for (name,) in cells.select("pathogen").distinct().order("all").fetchall():
        pathogen = known.get(name) or known.get(None) or Pathogen(name, name, False, False)
        generation_days = (
            pathogen.incidence(settings).generation_time.mean
            if pathogen.has_generation_time
            else np.nan
        )
        for method in METHODS:
            if stored := stored_draws(session, fits, fit_name(name, method)):
                shares, reference = Shares.of(stored), VariantSettings.of(settings).reference
                tables += _advantages(shares, method, reference, generation_days, pathogen=name)
                if method == "varying":
                    total = headline_draws(session, settings, fits, pathogen)
                    tables += _share_rows(shares, total, sizes, pathogen=name)
    return pa.concat_tables(tables)


def _advantages(
    shares: Shares, method: str, reference: str | None, generation_days: float, **key: Any
) -> Iterator[pa.Table]:
    """Each variant's daily growth in log odds against the reference, by default the commonest.

    The regions differ only in their intercepts, so any one of them gives these.
    """
    named = np.char.lower(shares.variants) == (reference or "").lower()
    base = (named if named.any() else shares.counts.sum(axis=0)).argmax()
    dates = shares.model.survey.dates
    if len(dates) < 2:
        return
    is_seen = np.median(shares.logs, axis=-1).max(axis=0) > np.log(_LEAST_SHARE)
    key |= {"quantity": "advantage", "method": method, "reference": shares.variants[base]}
    for variant in np.delete(np.arange(len(shares.variants)), base):
        slopes = np.gradient(shares.logs[0, variant] - shares.logs[0, base], axis=0)
        days = is_seen[variant] & is_seen[base] if method == "varying" else slice(1)
        figures: dict[str, Any] = interval(slopes[days]) | (
            {"date": dates[days]} if method == "varying" else {}
        )
        ratio = np.exp(figures["estimate"] * generation_days)
        yield _rows(**key, variant=shares.variants[variant], relative_r=ratio, **figures)


def _share_rows(
    shares: Shares, total: Mapping[str, Any] | None, people: Mapping[str, float], **key: Any
) -> Iterator[pa.Table]:
    """The variants' shares, positivity and latest state, in each region and overall.

    `total` has the draws of the pathogen's positivity. Overall shares weight the regions by their
    numbers infected, or without those by their numbers of sequences.
    """
    dates, logs = shares.model.survey.dates, shares.logs
    curves, has_swabs = _log_positivity(total, dates, logs.shape[-1])
    if all(region in curves and region in people for region in shares.regions):
        weights = np.array([curves[region] + np.log(people[region]) for region in shares.regions])
    else:
        weights = np.log(shares.counts.sum(axis=1).clip(min=1e-9))[:, None, None]
    overall = special.logsumexp(logs + special.log_softmax(weights, axis=0)[:, None], axis=0)
    by_region = dict(zip(shares.regions, logs, strict=True)) | {ALL: overall}
    for region, log_share in by_region.items():
        key |= {"region": region, "variant": shares.variants[:, None]}
        yield _rows(quantity="share", **key, date=dates, **interval(np.exp(log_share).clip(max=1)))
        summary = _latest(log_share, dates)
        if region in curves and has_swabs.sum() > 1:
            log_positivity = (log_share + curves[region])[:, has_swabs]
            growth = np.gradient(log_positivity, axis=1)
            figures = interval(np.exp(log_positivity))
            figures |= zip(_GROWTH, interval(growth).values(), strict=True)
            yield _rows(quantity="positivity", **key, date=dates[has_swabs], **figures)
            # Masked: a minority that is growing while the total is not clearly doing so.
            is_flat = (np.diff(curves[region][has_swabs][-2:], axis=0) > 0).mean() < 0.95
            is_gaining = (summary["probability_increasing"] >= 0.99) & (summary["estimate"] < 0.5)
            summary["is_masked"] = is_flat & is_gaining & ((growth[:, -1] > 0).mean(axis=-1) >= 0.9)
        counted = {"variant": shares.variants, "n_sequenced": shares.counts.sum(axis=0).astype(int)}
        yield _rows(quantity="summary", **key | counted, date=dates[-1], **summary)


def _log_positivity(
    total: Mapping[str, Any] | None, dates: np.ndarray, n_draws: int
) -> tuple[dict[str, Floats], Flags]:
    """Each region's log positivity as `dates` x draws, and which dates the swabs cover.

    Beyond the swabs, it keeps the value of their first or last day.
    """
    if not total:
        return {}, np.zeros(len(dates), bool)
    day, n_days = (dates - total["date"][0]).astype(int), len(total["date"])
    kept = np.linspace(0, total["positivity"].shape[-1] - 1, n_draws).astype(int)
    series = zip(total["region"], total["age_group"], total["positivity"], strict=True)
    curves = {
        region: np.log(draws[day.clip(0, n_days - 1)][:, kept].clip(min=1e-30))
        for region, age_group, draws in series
        if age_group == ALL
    }
    return curves, (day >= 0) & (day < n_days)


def _latest(logs: Floats, dates: np.ndarray) -> dict[str, Any]:
    """Each variant's last share, its chance of rising, and the date on which it passes a half.

    `logs` is variants x days x draws. Beyond the last day, the log odds go on in a straight line.
    """
    slopes = logs[:, -1] - logs[:, max(len(dates) - 2, 0)]
    odds = special.logit(np.exp(logs[:, -2:]).clip(1e-300, 1 - 1e-12))
    ahead = odds[:, -1:] + (odds[:, -1:] - odds[:, :1]) * np.arange(1, _DAYS_AHEAD + 1)[:, None]
    is_over = np.concatenate([logs > np.log(0.5), ahead > 0], axis=1)
    first = np.where(is_over.any(axis=1), is_over.argmax(axis=1), np.inf)
    days = np.quantile(first, [0.5, 0.025, 0.975], axis=-1, method="nearest")
    days[np.isinf(days) | np.isinf(days[0]) | (days[0] == 0)] = np.nan
    found = (pd.Timestamp(dates[0]) + pd.to_timedelta(day, "D") for day in days)
    names = "half_date", "half_date_lower", "half_date_upper"
    return {
        "estimate": np.median(np.exp(logs[:, -1]), axis=-1),
        "probability_increasing": (slopes > 0).mean(axis=-1) if len(dates) > 1 else np.nan,
        **{name: date.to_numpy("datetime64[D]") for name, date in zip(names, found, strict=True)},
    }
