"""The settings that say how an input's files are to be read."""

import codecs
import re
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field, field_validator, model_validator

from episurvey.sections import Section, Words

_Header = Annotated[str, BeforeValidator(lambda given: str(given) if type(given) is int else given)]


class Unpivot(Section):
    names_to: str
    values_to: str
    columns: Words = []


class FileSettings(Section):
    path: str | None = None
    columns: dict[str, _Header | tuple[_Header, _Header]] = {}
    constants: dict[str, str] = {}
    values: dict[str, dict[str, str | None]] = {}
    keep: dict[str, Words] = {}
    unpivot: Unpivot | None = None
    encoding: str | None = None
    sheet: str | None = None

    @field_validator("columns", mode="before")
    @classmethod
    def _one_or_two(cls, columns: Any) -> Any:
        for given in columns.values() if isinstance(columns, dict) else ():
            if not isinstance(given, str | int) and len(given or ()) != 2:
                raise ValueError("give a column's name, its position, or [year, week]")
        return columns

    @field_validator("encoding")
    @classmethod
    def _is_an_encoding(cls, encoding: str) -> str:
        try:
            "".encode(encoding)
        except LookupError:
            raise ValueError(f"'{encoding}' is no encoding. Try utf-8 or cp1250") from None
        return codecs.lookup(encoding).name

    def our_columns(self) -> list[str]:
        made = (self.unpivot.names_to, self.unpivot.values_to) if self.unpivot else ()
        return [*self.columns, *self.constants, *self.values, *made]

    def header(self, column: str) -> str:
        """What the file calls that column of ours."""
        given = self.columns.get(column, column)
        return given if isinstance(given, str) else " and ".join(given)


class InputSettings(FileSettings):
    join: list[FileSettings] = []
    date_format: str | None = None
    decimal: Literal[".", ","] | None = None
    dated_by: Literal["start", "end"] | None = None
    cumulative: bool | None = None
    scale: float | None = Field(default=None, gt=0, le=1e9)
    has_totals: bool | None = None
    use: Literal["england", "none"] | None = None

    @model_validator(mode="before")
    @classmethod
    def _from_word(cls, given: Any) -> Any:
        return {"use": given.lower()} if isinstance(given, str) else given

    @field_validator("join")
    @classmethod
    def _has_paths(cls, parts: list[FileSettings]) -> list[FileSettings]:
        if len(parts) == 1 or not all(part.path for part in parts):
            raise ValueError("list two or more files, each with its `path`")
        return parts

    @field_validator("date_format")
    @classmethod
    def _has_an_order(cls, date_format: str) -> str:
        if _date_order(date_format) not in ("dmy", "mdy", "ymd", "week"):
            raise ValueError(
                'give the day, month and year, as in "%d/%m/%Y", "%m/%d/%y" or "%y%m%d", or an '
                'ISO year and week, as in "%G-%V"'
            )
        return date_format

    @property
    def date_order(self) -> str | None:
        return _date_order(self.date_format) if self.date_format else None

    def patterns(self) -> list[str | None]:
        """Where its files are. None stands for the usual places."""
        return [] if self.use else [part.path for part in self.join or [self]]

    def parts(self) -> list[FileSettings]:
        """Each joined file's settings, laid over the input's. Its constants come after the join."""
        parts = []
        for part in self.join:
            merged = {k: getattr(self, k) | getattr(part, k) for k in ("columns", "values")}
            single = {k: getattr(part, k) or getattr(self, k) for k in ("encoding", "sheet")}
            parts.append(part.model_copy(update=merged | single))
        return parts


def _date_order(date_format: str) -> str:
    if re.search("%[GY].*%V", date_format):
        return "week"
    directives = re.findall(r"%-?([dembByY])", date_format.replace("%F", "%Y%m%d"))
    return "".join(directives).lower().replace("b", "m").replace("e", "d")
