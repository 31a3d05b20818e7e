"""Imports run one way, and shared machinery names no source."""

import re

from episurvey.catalogue import catalogue
from episurvey.graph import nodes
from episurvey.paths import PROJECT
from episurvey.sources import source_names

ROOT = PROJECT / "src" / "episurvey"
# Each may import only from those before it, and no source from another.
SHARED = """
    errors paths text importing sources graph sections assumptions declared catalogue study
    settings context stats engines tables fits model incidence inputs simulate checks warehouse
    report publish scaffold orchestration cli
""".split()  # noqa: SIM905


def package(path):
    return path.relative_to(ROOT).parts[0].removesuffix(".py")


def test_imports_run_one_way():
    upward = []
    for path in ROOT.rglob("*.py"):
        layer = package(path)
        if not layer.startswith("__") and layer != "api":
            allowed = SHARED[: SHARED.index(layer)] if layer in SHARED else SHARED[:-2]
            used = re.findall(r"^\s*from episurvey\.(\w+)", path.read_text(), re.M)
            upward += [(path.name, name) for name in used if name not in (layer, *allowed)]
    assert upward == []


def test_shared_code_and_sql_name_no_table_of_a_source():
    names = [name for name, node in nodes().items() if node.source]
    names += [name for name, spec in catalogue().items() if spec.source in source_names()]
    named = re.compile(rf"""(?:ref\(['"]|results\.|raw\.|intermediate\.)({"|".join(names)})\b""")
    files = [path for path in ROOT.rglob("*.py") if package(path) in SHARED]
    files += [node.path for node in nodes().values() if not node.source]
    files += [*PROJECT.glob("macros/*.sql"), *PROJECT.glob("expectations/*.yml")]
    assert named.search("from results.positivity")
    assert [(path.name, name) for path in files for name in named.findall(path.read_text())] == []
