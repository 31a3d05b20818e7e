"""OpenBLAS picks its kernels by processor, and they round and choose signs differently."""

import io
import os
import platform
import subprocess
import sys

import numpy as np
import pytest

from episurvey.paths import PROJECT

KERNELS = ["Haswell", "Sandybridge"]
NUMERICAL_TESTS = [
    "tests/stats/test_basis.py",
    "tests/swabs/test_risk.py::test_the_household_likelihood_is_its_integral",
    "tests/swabs/test_risk.py::test_the_household_gradient_holds_whatever_the_sd",
    "tests/swabs/test_models.py::test_an_imperfect_tests_likelihood_is_the_binomials",
    "tests/swabs/test_models.py::test_information_is_the_curvature_at_expected_counts",
]
BASES = """
import sys, numpy as np, threadpoolctl
from episurvey.stats import basis
days, uneven = np.arange(190.0), np.random.default_rng(1).integers(16, 75, 300) * 1.0
columns = [basis.curvature(n, max(8, n // 10)) for n in (9, 49, 190, 700)]
columns += [basis.matern(days[:n], 45, 14) for n in (2, 20, 190)]
columns += [basis.mgcv_thin_plate(x, days, k)[0] for x in (days, uneven) for k in (5, 10)]
kernels = [library.get("architecture", "") for library in threadpoolctl.threadpool_info()]
np.savez(sys.stdout.buffer, *columns, kernels=kernels)
"""

pytestmark = pytest.mark.skipif(
    platform.machine() != "x86_64" or not np._core._multiarray_umath.__cpu_features__["AVX2"],
    reason="needs a processor that can run both kernels",
)


def under(kernel, *arguments):
    environment = os.environ | {"OPENBLAS_CORETYPE": kernel}
    done = subprocess.run(
        [sys.executable, *arguments], env=environment, cwd=PROJECT, capture_output=True
    )
    assert done.returncode == 0, (done.stdout + done.stderr).decode(errors="replace")
    return done.stdout


def test_the_bases_are_the_same_under_each_kernel():
    first, second = (dict(np.load(io.BytesIO(under(kernel, "-c", BASES)))) for kernel in KERNELS)
    if list(first.pop("kernels")) == list(second.pop("kernels")):
        pytest.skip("this BLAS cannot be told which kernel to use")
    for name, columns in first.items():
        np.testing.assert_allclose(columns, second[name], atol=1e-6 * np.abs(columns).max())


@pytest.mark.parametrize("kernel", KERNELS)
def test_the_numerical_tests_pass_under_each_kernel(kernel):
    under(kernel, "-m", "pytest", "-q", "-p", "no:cacheprovider", *NUMERICAL_TESTS)
