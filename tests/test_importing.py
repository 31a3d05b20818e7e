import subprocess
import sys

_SCRIPT = """
import sys
from episurvey.engines import sampler
assert "arviz" not in sys.modules and "matplotlib" not in sys.modules
seen_by_nutpie = sys.modules["nutpie.sample"].arviz
found = seen_by_nutpie.from_dict, seen_by_nutpie.InferenceData
import arviz
assert found == (arviz.from_dict, arviz.InferenceData)
"""


def test_the_sampler_loads_arviz_only_when_it_is_used():
    subprocess.run([sys.executable, "-c", _SCRIPT], check=True)
