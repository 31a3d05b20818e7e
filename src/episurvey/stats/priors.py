"""Priors: a model's coefficients come in blocks, each N(0, SD) under one SD."""

from dataclasses import dataclass
from itertools import accumulate, pairwise

import numpy as np

from episurvey.stats.arrays import Floats


@dataclass(frozen=True)
class SD:
    """SD = floor + excess, where the excess has density exp(-(excess / scale)^power / power).

    A power of 1 is the exponential and 2 the half-normal. With no scale the SD is its floor.
    """

    floor: float = 0.0
    scale: float = 0.0
    power: int = 2

    @property
    def learned(self) -> bool:
        return self.scale > 0


def fixed(value: float) -> SD:
    return SD(floor=value)


def half_normal(scale: float, floor: float = 0.0) -> SD:
    return SD(floor, scale, power=2)


def exponential(mean: float) -> SD:
    return SD(scale=mean, power=1)


@dataclass(frozen=True)
class Block:
    name: str
    size: int
    sd: SD


@dataclass(frozen=True)
class Prior:
    """The blocks in the order of the coefficient vector."""

    blocks: tuple[Block, ...]

    @property
    def edges(self) -> list[int]:
        return [0, *accumulate(block.size for block in self.blocks)]

    @property
    def slices(self) -> list[slice]:
        return [slice(start, stop) for start, stop in pairwise(self.edges)]

    def part(self, name: str) -> slice:
        """A block's coefficients; none where the model lacks it."""
        names = [block.name for block in self.blocks]
        return self.slices[names.index(name)] if name in names else slice(0)

    def precision(self, sds: Floats) -> Floats:
        """Each coefficient's prior precision, given each block's SD."""
        return np.repeat(sds**-2.0, [block.size for block in self.blocks])
