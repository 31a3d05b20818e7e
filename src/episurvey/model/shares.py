"""A model of shares: the same terms and engines, under a multinomial likelihood."""

from dataclasses import dataclass

import numpy as np
from scipy import ndimage, special

from episurvey.model.mrp import Model
from episurvey.stats.arrays import Floats, Ints, Singles
from episurvey.stats.multinomial import Multinomial
from episurvey.stats.poststratify import Weights

_NEAR_DAYS, _LEAST_SEEN = 7, 10


@dataclass(frozen=True)
class ShareModel(Model):
    """The last factor's levels are the categories. The population has every cell, in order."""

    def log_shares(self, coefficients: Floats, days: slice | Ints = slice(None)) -> Floats:
        """Groups x categories x days x draws."""
        layout, wanted = self.layout, np.arange(self.survey.n_days)[days]
        cell, day = np.indices((len(layout.levels), len(wanted))).reshape(2, -1)
        eta = layout.predictor.at(layout.places_at(cell, wanted[day]), coefficients).T
        return special.log_softmax(
            eta.reshape(-1, self._n_categories, len(wanted), len(coefficients)), axis=1
        )

    def poststratify(
        self, weights: Weights, coefficients: Floats, days: slice | Ints = slice(None)
    ) -> Singles:
        """The quantities on which convergence is judged, in place of poststratified margins.

        They are the shares' tenth roots, which do not underflow in single precision. A category is
        judged only on days near which it was seen several times: elsewhere it is all but zero.
        """
        survey, chunks = self.survey, np.array_split(coefficients, -(-len(coefficients) // 250))
        seen = np.zeros((self._n_categories, survey.n_days))
        np.add.at(seen, (survey.cell % self._n_categories, survey.day), survey.positive)
        near = ndimage.convolve1d(seen, np.ones(2 * _NEAR_DAYS + 1), mode="constant")[:, days, None]
        is_near = near >= min(_LEAST_SEEN, near.max())
        roots = (np.exp(self.log_shares(chunk, days) / 10, dtype=np.float32) for chunk in chunks)
        return np.concatenate(list(roots), -1) * is_near

    @property
    def _n_categories(self) -> int:
        return len(self.survey.population.factors[-1].levels)

    def _likelihood(self, tempering: float) -> Multinomial:
        counts = self.survey.tested / tempering, self.survey.positive / tempering
        return Multinomial(
            self.layout.predictor, self.layout.places(self.survey), *counts, self._n_categories
        )
