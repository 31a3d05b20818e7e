"""A study's own models, which join the graph as the dbt package `team`.

They cannot be a further model path: dbt would write a model's compiled SQL over a file that lies
outside the project.
"""

import shutil
from pathlib import Path

from episurvey.study import Study

_PROJECT = """\
name: team
config-version: 2
model-paths: [models]
models:
  team:
    +schema: team
    +materialized: table
"""
_TARGET = Path("..", "..", "..", "models")


def packages(study: Study) -> Path:
    return study.scratch / "packages"


def team_sql(study: Study) -> list[str]:
    """The text of the study's models."""
    paths = (path for path in study.models.rglob("*") if path.suffix in (".sql", ".py"))
    return [path.read_text(errors="replace") for path in paths if path.is_file()]


def link_team(study: Study) -> bool:
    """Makes the package, or removes it where there are no models. Gives whether that changed it."""
    package, wanted = packages(study) / "team", any(study.models.glob("*"))
    link, project = package / "models", package / "dbt_project.yml"
    has_project = project.is_file() and project.read_text() == _PROJECT
    is_current = has_project and (link.is_symlink() or _contents(link) == _contents(study.models))
    if is_current if wanted else not package.exists():
        return False
    shutil.rmtree(package, ignore_errors=True)
    if wanted:
        package.mkdir(parents=True)
        try:
            link.symlink_to(_TARGET, target_is_directory=True)
        except OSError:  # where there are no links, a copy serves until a model changes
            shutil.copytree(study.models, link)
        project.write_text(_PROJECT)
    return True


def _contents(folder: Path) -> dict[Path, bytes]:
    files = (path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder): path.read_bytes() for path in files}
