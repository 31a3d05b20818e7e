"""The files of a new study."""

import json
from pathlib import Path

from episurvey.catalogue import catalogue
from episurvey.settings import Settings
from episurvey.study import Study

_TEMPLATE = """\
# Every setting is optional. The commented ones show the default, or else an example.
name: {name}

# Each input is inputs/NAME.csv (or .tsv, .txt, .csv.gz, .xlsx, .xls, .parquet), or a folder
# inputs/NAME/ of such files. A template with no rows counts as no input.
inputs:
  # visits:
  #   path: export_*.csv                  # relative to inputs/, or absolute; may be a glob
  #   columns: {{visit_date: swab_date}}    # our name: the file's name
  #   constants: {{region: London}}         # a value for a column that the file lacks
  #   values: {{sex: {{"1": male, "2": female}}}}    # the file's codes, mapped to ours
  #   keep: {{country: ["0"]}}              # only rows with these values
  #   date_format: "%m/%d/%y"             # needed only where the dates leave it open
  #   sheet: Data
  # population: none                      # or england, which is used if there is no such file

{sources}
quality:
  # max_rejected_share: {defaults.quality.max_rejected_share}    # more than this fails the run

# seed: {defaults.seed}
"""


def init_study(folder: Path) -> Study:
    study = Study.create(folder)
    for name, spec in catalogue().items():
        (study.inputs / f"{name}.csv").write_text(spec.template)
    defaults = Settings()
    text = _TEMPLATE.format(
        name=json.dumps(study.folder.name, ensure_ascii=False),
        defaults=defaults,
        sources="\n".join(
            section.template for section in defaults.source_sections() if section.template
        ),
    )
    study.settings_file.write_text(text, encoding="utf-8")
    return study
