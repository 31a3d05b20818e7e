"""Priors: a model's coefficients come in blocks, each N(0, SD) under one SD."""

from dataclasses import dataclass
from itertools import accumulate, pairwise
from typing import Any, Protocol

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


class Shape(Protocol):
    """A hyperparameter that shares a block's variance out among its coefficients.

    It is a function of x, whose prior is N(0, 1). Its methods take numbers or PyMC's tensors.
    """

    @property
    def name(self) -> str: ...

    def value(self, x: Any) -> Any: ...

    def variances(self, x: Any) -> Any:
        """Factors that broadcast to the block's rows x columns, and are 1 where x is 0."""


@dataclass(frozen=True)
class Block:
    name: str
    size: int
    sd: SD
    shapes: tuple[Shape, ...] = ()
    rows: int = 1


@dataclass(frozen=True)
class Prior:
    """The blocks in the order of the coefficient vector.

    The hyperparameters, theta, are log(excess) for each learned SD, and then each shape's x.
    """

    blocks: tuple[Block, ...]

    @property
    def edges(self) -> list[int]:
        return [0, *accumulate(block.size for block in self.blocks)]

    @property
    def slices(self) -> list[slice]:
        return [slice(start, stop) for start, stop in pairwise(self.edges)]

    @property
    def learned(self) -> list[Block]:
        return [block for block in self.blocks if block.sd.learned]

    @property
    def n_shapes(self) -> int:
        return sum(len(block.shapes) for block in self.blocks)

    def part(self, name: str) -> slice:
        """A block's coefficients; none where the model lacks it."""
        names = [block.name for block in self.blocks]
        return self.slices[names.index(name)] if name in names else slice(0)

    def precision(self, sds: Floats) -> Floats:
        """Each coefficient's prior precision, given each block's SD, with any shapes at 0."""
        return np.repeat(sds**-2.0, [block.size for block in self.blocks])

    def theta(self, sds: Floats) -> Floats:
        """The hyperparameters that give each block these SDs, with any shapes at 0."""
        pairs = zip(self.blocks, sds, strict=True)
        excess = [sd - block.sd.floor for block, sd in pairs if block.sd.learned]
        return np.concatenate([np.log(excess), np.zeros(self.n_shapes)])

    def variances(self, theta: Floats) -> Floats:
        """Each coefficient's prior variance."""
        log_excess, xs = map(iter, np.split(theta, [len(self.learned)]))
        parts = []
        for block in self.blocks:
            sd = block.sd.floor + (np.exp(next(log_excess)) if block.sd.learned else 0)
            variances = np.full((block.rows, block.size // block.rows), sd**2)
            for shape in block.shapes:
                variances *= shape.variances(next(xs))
            parts.append(variances.ravel())
        return np.concatenate(parts)

    def log_density(self, theta: Floats) -> float:
        """The hyperparameters' log prior, up to a constant."""
        log_excess, xs = np.split(theta, [len(self.learned)])
        scales, powers = np.reshape([(b.sd.scale, b.sd.power) for b in self.learned], (-1, 2)).T
        decay = (np.exp(log_excess) / scales) ** powers / powers
        return float((log_excess - decay).sum() - xs @ xs / 2)

    def named(self, theta: Floats) -> dict[str, Floats]:
        """Draws of theta, as each hyperparameter's draws on its natural scale."""
        columns = iter(theta.T)
        found = {f"{b.name}_sd": b.sd.floor + np.exp(next(columns)) for b in self.learned}
        for block in self.blocks:
            found |= {f"{block.name}_{s.name}": s.value(next(columns)) for s in block.shapes}
        return found
