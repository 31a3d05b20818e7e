"""Districts that lie next to each other, and outbreaks that spread among them.

An outbreak starts in one district and travels outwards as a ring that fades. Lasting differences
follow a deprivation score, which is patchy. The fitted model has neither form.
"""

import json
import math
from dataclasses import dataclass, replace

import numpy as np
import pyarrow as pa

from episurvey.simulate.country import AGES, Country
from episurvey.simulate.epidemic import FIRST_DATE, Epidemic
from episurvey.stats.arrays import Flags, Floats

# Each region's place on a grid, roughly as in England.
_BLOCKS = {
    "North East": (1, 3),
    "North West": (0, 2),
    "Yorkshire and The Humber": (1, 2),
    "West Midlands": (0, 1),
    "East Midlands": (1, 1),
    "East of England": (2, 1),
    "South West": (0, 0),
    "London": (1, 0),
    "South East": (2, 0),
}
_DAYS_PER_OUTBREAK, _UNSAMPLED_SHARE = 25, 0.08


@dataclass(frozen=True)
class Districts:
    centres: Floats
    deprivation: Floats
    is_sampled: Flags
    outbreaks: Floats  # districts x the epidemic's days: what they add to the log rate

    @classmethod
    def draw(cls, country: Country, epidemic: Epidemic, rng: np.random.Generator) -> "Districts":
        size, days = len(country.districts), epidemic.days
        centres = np.zeros((size, 2))
        for number, region in enumerate(country.regions):
            inside = np.flatnonzero(country.district_region == number)
            side = math.ceil(math.sqrt(len(inside)))
            slots = np.column_stack(np.divmod(rng.permutation(side**2)[: len(inside)], side))
            centres[inside] = _BLOCKS[region] + (slots + rng.uniform(0.1, 0.9, slots.shape)) / side
        distances = np.linalg.norm(centres[:, None] - centres, axis=-1)
        towns = rng.choice(size, 8, replace=False)
        deprivation = (distances[towns].min(axis=0) < 0.35) + rng.normal(0, 0.5, size)
        outbreaks = np.zeros((size, len(days)))
        for _ in range(len(days) // _DAYS_PER_OUTBREAK):
            reach = distances[rng.integers(size), :, None]
            since = days - rng.uniform(days[0], days[-1]) - reach / rng.uniform(0.01, 0.03)
            course = np.interp(since, [0, 12, 45], [0, 1, 0])
            outbreaks += rng.uniform(0.8, 1.6) * (1 - reach / 0.9).clip(min=0) * course
        return cls(centres, deprivation, rng.random(size) > _UNSAMPLED_SHARE, outbreaks)

    def spread(self, epidemic: Epidemic) -> Epidemic:
        more = np.exp(self.outbreaks + 0.2 * self.deprivation[:, None])
        return replace(epidemic, by_district=epidemic.by_district * more)

    def geojson(self, country: Country) -> str:
        import shapely

        land = shapely.union_all([shapely.box(x, y, x + 1, y + 1) for x, y in _BLOCKS.values()])
        cells = shapely.voronoi_polygons(
            shapely.multipoints(self.centres), extend_to=land, ordered=True
        )
        features = [
            {"type": "Feature", "id": code, "geometry": (cell & land).__geo_interface__}
            for code, cell in zip(country.districts, cells.geoms, strict=True)
        ]
        return json.dumps({"type": "FeatureCollection", "features": features})

    def true_values(self, country: Country, positivity: Floats, first_age: int) -> pa.Table:
        """An outbreak shows in swabs about a week after its exposures."""
        people, n_days = country.people.sum(axis=1) * (first_age <= AGES), positivity.shape[-1]
        means = np.einsum("da,dat->dt", people / people.sum(axis=1, keepdims=True), positivity)
        return pa.table(
            {
                "date": np.tile(np.datetime64(FIRST_DATE) + np.arange(n_days), len(means)),
                "area": np.repeat(country.districts, n_days),
                "positivity": means.ravel(),
                "is_sampled": self.is_sampled.repeat(n_days),
                "in_outbreak": self.outbreaks[:, -n_days - 7 : -7].ravel() > np.log(1.5),
            }
        )
