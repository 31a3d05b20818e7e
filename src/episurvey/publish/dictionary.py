"""What the published tables and columns mean, and their keys, from dbt's manifest."""

import json
from dataclasses import dataclass, field
from pathlib import Path


@dataclass(frozen=True)
class Entry:
    description: str
    columns: dict[str, str]
    key: list[str] = field(default_factory=list)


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
        },
    ),
}


def read_dictionary(manifest: Path) -> dict[str, Entry]:
    nodes = json.loads(manifest.read_bytes())["nodes"]
    keys = {
        node["attached_node"]: node["test_metadata"]["kwargs"]["columns"]
        for node in nodes.values()
        if node.get("test_metadata", {}).get("name") == "unique_key"
    }
    return _HISTORY | {
        node["name"]: Entry(
            node["description"].strip(),
            {name: column["description"].strip() for name, column in node["columns"].items()},
            keys.get(identifier, []),
        )
        for identifier, node in nodes.items()
        if node["resource_type"] == "model" and node["schema"] in ("results", "quality")
    }
