"""One expectation's verdict on a whole table, combined from the results for its parts."""

from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from episurvey.checks.suites import Expectation
from episurvey.errors import UsageError

_EXAMPLES = 5
_COUNTS = ("element_count", "missing_count", "unexpected_count")


@dataclass(eq=False)
class Verdict:
    expectation: Expectation
    identify: list[str]
    _counts: dict[str, int] = field(default_factory=lambda: dict.fromkeys(_COUNTS, 0))
    _examples: list[str] = field(default_factory=list)
    _results: list[Any] = field(default_factory=list)

    def add(self, result: Any, frame: pd.DataFrame) -> None:
        for fault in (result.exception_info or {}).values():
            if hasattr(fault, "get") and fault.get("raised_exception"):
                raise UsageError(f"{self.expectation.name}: {fault.get('exception_message')}")
        self._results.append(result)
        for name in _COUNTS:
            self._counts[name] += int(result.result.get(name) or 0)
        places = result.result.get("partial_unexpected_index_list") or []
        wanted = dict.fromkeys([*self.identify, *self.expectation.columns])
        rows = frame.loc[
            places[: _EXAMPLES - len(self._examples)], [name for name in wanted if name in frame]
        ]
        self._examples += [
            ", ".join(
                f"{name} {value:.4g}" if isinstance(value, float) else f"{name} {value}"
                for name, value in row.items()
            )
            for row in rows.to_dict("records")
        ]

    @property
    def n_unexpected(self) -> int:
        return self._counts["unexpected_count"]

    @property
    def success(self) -> bool:
        """`mostly` is a share of all the table's rows that have a value."""
        if not all(
            result.success for result in self._results if "unexpected_count" not in result.result
        ):
            return False
        if not self.n_unexpected:
            return True
        share = (self._n_judged - self.n_unexpected) / self._n_judged
        return bool(share >= float(self.expectation.kwargs.get("mostly", 1)))

    @property
    def details(self) -> str:
        """The first rows at fault."""
        if self._examples:
            return f" Found {self.n_unexpected:,}, such as: {'; '.join(self._examples)}."
        found = self._results[0].result if self._results else {}
        return f" Found {found['observed_value']}." if "observed_value" in found else ""

    def for_data_docs(self) -> Any:
        """A part's result, with the figures of the whole."""
        shown = next((result for result in self._results if not result.success), self._results[0])
        shown.expectation_config = self._results[0].expectation_config
        if self.n_unexpected and len(self._results) > 1:
            shown.result.update(
                self._counts, unexpected_percent=100 * self.n_unexpected / self._n_judged
            )
        shown.success = self.success
        return shown

    @property
    def _n_judged(self) -> int:
        return self._counts["element_count"] - self._counts["missing_count"]
