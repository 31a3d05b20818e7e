"""What the published tables and columns mean, and their keys, from dbt's manifest."""

from dataclasses import dataclass, field
from typing import Any


@dataclass(frozen=True)
class Entry:
    description: str
    columns: dict[str, str]
    key: list[str] = field(default_factory=list)
    shown_as: str | None = None  # estimates are shares, unless `ratios`; `one_in` adds that column
    sheet: int = 1000  # its place in the workbook, before the alphabet decides

    @classmethod
    def of(cls, node: dict[str, Any], key: list[str], **shown: Any) -> "Entry":
        """From a node of dbt's manifest."""
        columns = {name: column["description"].strip() for name, column in node["columns"].items()}
        return cls(node["description"].strip(), columns, key, **shown)


_SHOWN = ("shown_as", "sheet")
_HISTORY = {
    "releases": Entry(
        "Every release of this study.",
        {
            "release": "Its number, from 1.",
            "published_at": "When it was published, in UTC.",
            "data_cutoff": "The last day of any data used.",
            "as_of": "The date given to `refresh --as-of`.",
            "version": "The version of episurvey.",
            "input_hashes": "A SHA-256 hash of each input's files, as JSON.",
            "settings": "The settings as JSON, less those that describe files and machines.",
        },
    ),
    "revisions": Entry(
        "How each estimate moved from one release to the next. "
        "Key columns that its table lacks are null.",
        {
            "release": "The later release.",
            "table_name": "The result table.",
            "detail": "The table's other key columns.",
            "previous_estimate": "The estimate in the release before.",
            "estimate": "The estimate in this release.",
            "change": "This less the one before.",
            "rounded_to": "The step to which both estimates are rounded, so that they reveal no "
            "count. Null where they are exact.",
        },
        shown_as="ratios",
    ),
}


def read_dictionary(nodes: dict[str, Any]) -> dict[str, Entry]:
    keys = {
        node["attached_node"]: node["test_metadata"]["kwargs"]["columns"]
        for node in nodes.values()
        if node.get("test_metadata", {}).get("name") == "unique_key"
    }
    return _HISTORY | {
        node["name"]: Entry.of(
            node,
            keys.get(identifier, []),
            **{name: value for name, value in node["config"]["meta"].items() if name in _SHOWN},
        )
        for identifier, node in nodes.items()
        if identifier.startswith("model.episurvey.") and node["schema"] in ("results", "quality")
    }
