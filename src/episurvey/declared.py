"""Columns that a study declares: factors, and the outcomes of its own models."""

from dataclasses import dataclass

from pydantic import field_validator

from episurvey.sections import Section, Words

BUILT_IN = ("region", "age_group", "sex")  # every model knows these
# What terms, raw rows and a Python model's frames use for something else.
RESERVED = (
    *("turn", "day_noise"),
    *("time", "slope", "intercept", "day", "date", "cell", "age", "local_authority", "positivity"),
    *("population", "n_tested", "n_positive", "file", "file_number", "row_number", "fault"),
    *("fault_column", "fault_value", "excluded_reason", "ignored", "key"),
)


class FactorSettings(Section):
    levels: Words = []
    ordered: bool = False
    standing: bool = True

    @field_validator("levels")
    @classmethod
    def _distinct(cls, levels: list[str]) -> list[str]:
        if len({level.strip().lower() for level in levels}) < len(levels):
            raise ValueError("list each level once")
        return [level.strip() for level in levels]


@dataclass(frozen=True)
class Declared:
    """Rows hold these columns' values in one list, `levels`. The factors come first."""

    position: int  # in that list, from 1
    name: str
    is_outcome: bool = False
    levels: tuple[str, ...] = ()
    is_ordered: bool = False
    is_standing: bool = False
    is_result: bool = False  # an outcome that is a test's result, and not a yes or no

    @property
    def column(self) -> str:
        """Its name in the raw tables, so that no name of the user's is written into SQL."""
        return f"declared_{self.position}"
