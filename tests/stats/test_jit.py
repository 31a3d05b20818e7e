"""The kernels' cache only saves time."""

import json
import math
import os
from pathlib import Path

import pytest

import episurvey
from tests.support.mounts import with_private_mounts

SCRIPT = """
import json, subprocess, sys
package, home, options = sys.argv[1:]
for arguments in (
    ["--bind", package, package],
    ["-o", "remount,bind,ro", package],
    ["-t", "tmpfs", "-o", options, "none", home],
):
    subprocess.run(["mount", *arguments], check=True)
import numpy as np
from episurvey.stats.kernels import _exponentials
if options == "ro":
    import episurvey.engines.sampler, episurvey.engines.pymc  # their libraries keep caches too
print(json.dumps(_exponentials(np.array([0.5, 2.0])).tolist()))
"""


@pytest.mark.parametrize("home", ["ro", "size=4k"], ids=["read-only", "full"])
def test_the_kernels_run_on_a_read_only_install_with_no_usable_cache(tmp_path, home):
    environment = {
        name: value
        for name, value in os.environ.items()
        if name not in ("NUMBA_CACHE_DIR", "XDG_CACHE_HOME", "PYTENSOR_FLAGS")
    }
    package = Path(episurvey.__file__).parent
    printed = with_private_mounts(
        SCRIPT, package, tmp_path, home, env=environment | {"HOME": str(tmp_path)}
    )
    assert json.loads(printed) == pytest.approx([math.exp(0.5), math.exp(2)])
