"""A posterior's named variables, as rows of `model_parameters`."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from itertools import product
from typing import Any

import numpy as np
import pyarrow as pa

from episurvey.fits.job import ESTIMATES, estimates
from episurvey.model.survey import ALL
from episurvey.stats.arrays import Floats
from episurvey.stats.convergence import rhat_and_ess
from episurvey.stats.summary import interval


@dataclass(frozen=True)
class Variable:
    name: str
    coords: Mapping[str, Any]  # the labels along each axis after the first
    draws: Floats
    level: str | None = None  # where it belongs to one level


def effect_name(term: str) -> str:
    """The name of a term's variable. PyMC forbids the factor's name, which is a dimension's."""
    return term if term == "intercept" else f"{term}_effect"


def parameter_rows(variables: Iterable[Variable], chains: int) -> pa.Table:
    tables = [ESTIMATES.empty_table()]
    for variable in variables:
        labels = [":".join(map(str, levels)) for levels in product(*variable.coords.values())]
        draws = np.ascontiguousarray(variable.draws.reshape(len(variable.draws), -1).T, np.float32)
        rhat, *sizes = rhat_and_ess(draws, chains)
        # The Laplace engine's hyperparameters take only the values of its design.
        bulk, tail = np.minimum(sizes, len(np.unique(draws[0])))
        tables.append(
            estimates(
                quantity="parameter",
                parameter=variable.name,
                factor=":".join(variable.coords),
                level=[label or variable.level or ALL for label in labels],
                rhat=rhat,
                ess_bulk=bulk,
                ess_tail=tail,
                **interval(draws),
            )
        )
    return pa.concat_tables(tables)
