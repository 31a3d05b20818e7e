"""Checks of a fast log density against a plainly written one."""

import numpy as np
import pytensor

from episurvey.engines.transport import Transport
from episurvey.stats import laplace


def numeric_jacobian(function, point, step=1e-5):
    moves = step * np.eye(len(point))
    return np.array([(function(point + m) - function(point - m)) / (2 * step) for m in moves])


def assert_same_posterior(prior, likelihood, model, rename=lambda values: values, shear=None):
    """Equal up to a constant, with the change of variables done by finite differences.

    The PyMC model names each block as the prior does, and its learned SD `NAME_sd`.
    """
    transport = Transport(prior, likelihood, laplace.approximate(prior, likelihood), shear)
    plain = model.compile_fn(model.logp(), mode=pytensor.compile.Mode("py", "fast_compile"))
    shapes = model.eval_rv_shapes()
    size, gaps = prior.edges[-1], []
    for seed in range(3):
        point = transport.centre + np.random.default_rng(seed).normal(0, 0.7, len(transport.centre))
        coefficients = transport.constrain(point)
        values = {
            block.name: coefficients[part].reshape(shapes.get(block.name, -1))
            for block, part in zip(prior.blocks, prior.slices, strict=True)
        }
        learned = [f"{block.name}_sd_log__" for block in prior.blocks if block.sd.learned]
        values |= dict(zip(learned, point[size:], strict=True))
        stretch = numeric_jacobian(lambda x: transport.constrain(x), point)[:size]
        fast, gradient = transport.log_density(point)
        gaps.append(fast - plain(rename(values)) - np.linalg.slogdet(stretch)[1])
        numeric = numeric_jacobian(lambda x: transport.log_density(x)[0], point)
        np.testing.assert_allclose(gradient, numeric, atol=1e-5, rtol=1e-5)
    assert np.ptp(gaps) < 1e-5


def assert_same_density(likelihood, direct, size, spread, centre=0.0):
    """Equal up to a constant at random points, and with the right gradient."""
    points = np.random.default_rng(1).normal(centre, spread, (3, size))
    assert np.ptp([likelihood.log_density(point)[0] - direct(point) for point in points]) < 1e-4
    for point in points:
        numeric = numeric_jacobian(lambda x: likelihood.log_density(x)[0], point)
        np.testing.assert_allclose(likelihood.log_density(point)[1], numeric, atol=1e-4, rtol=1e-4)
