"""The report's paragraph on how the swabs were analysed."""

from collections.abc import Iterator

from episurvey.model.spec import AREA, NOISE, Spec
from episurvey.report.methods import Stored, listed
from episurvey.report.parts import day
from episurvey.report.source import Source
from episurvey.swabs.analyses import ANALYSES

_LINKS = {"cloglog": "complementary log-log", "logit": "logit"}
_HELLEWELL = "SARS-CoV-2's detection curve (Hellewell et al., 2021)"


def paragraph(read: Source, settings: Stored) -> str:
    parts = _curve, _design, _areas, _variants, _forecast, _incidence
    return " ".join(sentence for part in parts for sentence in part(read, settings))


def _curve(read: Source, settings: Stored) -> Iterator[str]:
    for name in read("select distinct analysis from results.headline order by 1")["analysis"]:
        given = settings["swabs"].get("models", {}).get(name, {})
        like = ANALYSES.get(given.get("like", name), ANALYSES["main"])
        assert like.spec
        sql = "select min(date), max(date) from results.positivity where analysis = ?"
        first, last = map(day, read(sql, name).iloc[0])
        has_population = read.has_rows("headline", "people is not null")
        whom = "the population" if has_population else "those swabbed"
        yield (
            f"The share testing positive {f'from {first} to' if first != last else 'on'} {last} "
            f"is from the analysis “{name}”, a Bayesian multilevel regression "
            f"poststratified to {whom} (Pouwels et al., 2021)."
        )
        if given.get("python"):
            yield f"Its model is the study's own, in {given['python']}."
        else:
            spec = like.spec.with_terms(given.get("terms", ()))
            link = _LINKS[given.get("link") or spec.link]
            terms = _terms(read, name, spec, has_time=first != last)
            yield f"It is binomial with a {link} link, and has {terms}."
        if like.uses_design_effect:
            yield from _design_effect(read, name, settings)
        if not like.adjusts_for_test:
            yield "It is not adjusted for the test's sensitivity or specificity."


def _terms(read: Source, name: str, spec: Spec, *, has_time: bool) -> str:
    """A factor with one level has no effect, so only those that the fit has are named."""
    fitted = _fitted_terms(read, name)
    effects = [
        effect
        for effect in spec.effects
        if effect.factors and (fitted is None or ":".join(effect.factors) in fitted)
    ]
    labels = {
        effect.name: " by ".join(effect.factors).replace(AREA, "area").replace("_", " ")
        for effect in effects
    }
    varying = [labels[e.name] for e in effects if e.time != "constant" and has_time]
    constant = [label for label in dict.fromkeys(labels.values()) if label not in varying]
    parts = ["a smooth trend in time"] * has_time
    parts += [f"effects of {listed(varying)} that vary smoothly in time"] if varying else []
    parts += [f"constant effects of {listed(constant)}"] if constant else []
    parts += ["noise that each day's swabs share"] if NOISE in (fitted or ()) else []
    return "; ".join(parts) or "an intercept alone"


def _fitted_terms(read: Source, name: str) -> set[str] | None:
    """The factors of each effect, or None for a release that does not record them."""
    if not read.has("model_parameters"):
        return None
    rows = read("select distinct fit, parameter from results.model_parameters")
    names = rows.loc[rows["fit"].str.split(": ").str[0] == name, "parameter"]
    return {
        parameter.removesuffix("_sd").removesuffix("_effect").removesuffix(":time")
        for parameter in names
    }


def _design_effect(read: Source, name: str, settings: Stored) -> Iterator[str]:
    sql = "select design_effect from results.fit_diagnostics where analysis = ?"
    effects = read(sql, name)["design_effect"].dropna()
    shown = " to ".join(dict.fromkeys(f"{size:.2f}" for size in (effects.min(), effects.max())))
    if settings["swabs"].get("design_effect"):
        yield f"Intervals allow for a stated design effect of {shown}."
    elif effects.max() > 1:
        yield f"Intervals allow for clustering, with an estimated design effect of {shown}."
    else:
        yield "Swabs are taken to be independent."


def _design(read: Source, _: Stored) -> Iterator[str]:
    if read.has_rows("positivity_weighted", "method like 'design%'"):
        yield "Survey-weighted estimates follow the sampling design, with linearised variances."


def _areas(read: Source, settings: Stored) -> Iterator[str]:
    if read.has_rows("local_positivity"):
        predictors = listed(settings.get("area_predictors", []))
        yield (
            "Local areas have BYM2 effects (Riebler et al., 2016) about their region's curve"
            + (f", with {predictors} among the predictors." if predictors else ".")
        )


def _variants(read: Source, settings: Stored) -> Iterator[str]:
    if read.has_rows("variant_share"):
        yield (
            "Variants' shares are from a multinomial logistic regression on time and region. "
            f"Lineages with under {settings['variants']['min_sequences']} sequences are pooled."
        )


def _forecast(read: Source, settings: Stored) -> Iterator[str]:
    if read.has_rows("forecast"):
        days = settings["swabs"]["forecast_days"]
        yield (
            f"The forecast carries each draw of the curve on for {days} days, as a damped trend "
            "with random changes of growth."
        )


def _incidence(read: Source, settings: Stored) -> Iterator[str]:
    if not read.has_rows("incidence"):
        return
    if settings["swabs"].get("pathogens"):
        yield (
            "New infections are deconvolved from a pathogen's curve with its detection curve, and "
            "R is from the renewal equation."
        )
        return
    given = settings["incidence"]
    curve = "the study's own detection curve" if given["detection_curve"] else _HELLEWELL
    yield (
        f"New infections are deconvolved from the curve with {curve}. R is from the renewal "
        "equation, with a gamma generation time of mean {mean:g} days and SD {sd:g}.".format(
            **given["generation_time"]
        )
    )
