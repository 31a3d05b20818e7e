"""The report's account of its methods, from the settings with which the release was made."""

import json
from collections.abc import Callable, Sequence
from typing import Any

from episurvey.report.source import Source

# A paragraph cites one by using its key.
_REFERENCES = {
    "COVID Symptom Study, 2020": "COVID Symptom Study (2020). Detecting COVID-19 infection "
    "hotspots in England using large-scale self-reported data from a mobile application. Lancet "
    "Public Health, S2468-2667(20)30269-3.",
    "Gelman and Carpenter, 2020": "Gelman and Carpenter (2020). Bayesian analysis of tests with "
    "unknown specificity and sensitivity. Journal of the Royal Statistical Society C 69, "
    "1269-1283.",
    "Hellewell et al., 2021": "Hellewell et al. (2021). Estimating the effectiveness of routine "
    "asymptomatic PCR testing at different frequencies for the detection of SARS-CoV-2 "
    "infections. BMC Medicine 19, 106.",
    "Pouwels et al., 2021": "Pouwels et al. (2021). Community prevalence of SARS-CoV-2 in England "
    "from April to November, 2020: results from the ONS Coronavirus Infection Survey. Lancet "
    "Public Health 6, e30-38.",
    "Public Health England, 2020": "Public Health England (2020). Serological Surveillance: "
    "Summary report 13.",
    "Riebler et al., 2016": "Riebler, Sørbye, Simpson and Rue (2016). An intuitive Bayesian "
    "spatial model for disease mapping that accounts for scaling. Statistical Methods in Medical "
    "Research 25, 1145-1165.",
    "Rue et al., 2009": "Rue, Martino and Chopin (2009). Approximate Bayesian inference for latent "
    "Gaussian models by using integrated nested Laplace approximations. Journal of the Royal "
    "Statistical Society B 71, 319-392.",
    "Vehtari et al., 2021": "Vehtari, Gelman, Simpson, Carpenter and Bürkner (2021). "
    "Rank-normalization, folding, and localization: an improved R-hat for assessing convergence "
    "of MCMC. Bayesian Analysis 16, 667-718.",
}

Stored = dict[str, Any]  # a release's settings. An older one lacks the newer keys


def methods(
    read: Source, writers: Sequence[Callable[[Source, Stored], str]]
) -> tuple[list[str], list[str]]:
    """A paragraph for each source with results, one on computation, and the works they cite."""
    settings = stored_settings(read)
    paragraphs = [text for write in (*writers, _computation) if (text := write(read, settings))]
    cited = [work for key, work in _REFERENCES.items() if key in " ".join(paragraphs)]
    return paragraphs, cited


def stored_settings(read: Source) -> Stored:
    latest = read("select settings from results.releases order by release desc")
    return dict(json.loads(latest["settings"][0]))


def listed(items: Sequence[str]) -> str:
    return " and ".join([", ".join(items[:-1]), items[-1]] if items[1:] else items)


def _computation(read: Source, settings: Stored) -> str:
    fits, sampler = read("from results.fit_diagnostics"), settings["sampler"]
    engines = fits["engine"].dropna() if "engine" in fits else fits["fit"].map(lambda _: "nuts")
    n_laplace = int((engines == "laplace").sum())
    ways = []
    if n_sampled := len(engines) - n_laplace:
        ways.append(
            f"{n_sampled:,} by the No-U-Turn sampler, in {sampler['chains']} chains of "
            f"{sampler['draws']:,} draws, checked by R-hat and effective sample size (Vehtari et "
            "al., 2021)"
        )
    if n_laplace:
        ways.append(f"{n_laplace:,} by a nested Laplace approximation (Rue et al., 2009)")
    fitted = (
        f"Of the models, we fitted {', and '.join(ways)}. The seed was {settings['seed']}. A "
        "modelled estimate is a posterior median, with its central 95% credible interval. "
    )
    least = settings["publish"]["min_count"]
    hidden = f"Counts under {least} are hidden, and so is what would reveal one."
    return (fitted * bool(ways) + hidden * (least > 1)).strip()
