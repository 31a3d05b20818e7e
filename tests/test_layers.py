import re

from episurvey.paths import PROJECT

# Each may import only from those before it.
ORDER = """
    errors paths text importing catalogue study stats fits incidence serology swabs settings inputs
    simulate checks warehouse report publish scaffold api orchestration cli
""".split()  # noqa: SIM905


def test_imports_run_one_way():
    root, upward = PROJECT / "src" / "episurvey", []
    for path in root.rglob("*.py"):
        own = path.relative_to(root).parts[0].removesuffix(".py")
        if not own.startswith("__"):
            used = re.findall(r"^\s*from episurvey\.(\w+)", path.read_text(), re.M)
            upward += [(path.name, name) for name in used if ORDER.index(name) > ORDER.index(own)]
    assert upward == []
