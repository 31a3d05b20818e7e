"""Making a wide table long: the setting `unpivot`."""

from collections.abc import Iterator, Sequence
from fnmatch import fnmatchcase

import numpy as np
import pyarrow.compute as pc

from episurvey.errors import InputError
from episurvey.inputs.grid import PER_COLUMN, Block, Grid
from episurvey.inputs.header import Layout, find_column, some_of
from episurvey.settings.inputs import FileSettings, Unpivot


def unpivoted(grid: Grid, layout: Layout) -> tuple[Grid, Layout]:
    """A row for each cell that is not empty. The layout finds the two new columns at the end."""
    unpivot = layout.settings.unpivot
    if unpivot is None:
        return grid, layout
    names = {i: grid.header[i].strip() for i in _wide_columns(grid.header, layout, unpivot)}
    if not names:
        raise InputError(
            f"`unpivot` in study.yml matches none of its columns ({some_of(grid.header)})."
        )
    wide, others = list(names), [i for i in range(len(grid.header)) if i not in names]

    def blocks() -> Iterator[Block]:
        for block in grid.blocks:
            for i in wide:
                filled = np.asarray(pc.binary_length(pc.utf8_trim_whitespace(block.columns[i]))) > 0
                widths = None
                if block.widths is not None:
                    # A ragged row is kept once, even if this cell is empty, so that it is rejected.
                    filled |= (block.widths != len(grid.header)) & (i == wide[0])
                    widths = (block.widths - len(wide) + 2)[filled]
                cells = [block.columns[j].filter(filled) for j in (*others, i)]
                labels = pc.if_else(pc.equal(cells[-1], ""), "", names[i])
                rows = block.rows[filled] + (i + 1) * PER_COLUMN
                yield Block(rows, [*cells[:-1], labels, cells[-1]], widths)

    made = {unpivot.names_to: f"{unpivot.names_to} (header)", unpivot.values_to: "value (cell)"}
    header = [*(grid.header[i] for i in others), *made.values()]
    settings = _renumbered(layout.settings, grid.header, others)
    settings = settings.model_copy(update={"columns": settings.columns | made, "unpivot": None})
    return Grid(header, blocks(), grid.warnings, is_sheet=False), Layout(layout.spec, settings)


def _renumbered(settings: FileSettings, header: Sequence[str], kept: list[int]) -> FileSettings:
    """`columns` and `keep` may name a column by position, which changes when the wide ones go."""
    given_names = [*settings.keep]
    for given in settings.columns.values():
        given_names += [given] if isinstance(given, str) else given
    moved = {
        name: str(kept.index(old) + 1)
        for name in given_names
        if name.isdecimal() and (old := int(name) - 1) in kept and find_column(name, header) == old
    }
    columns = {
        ours: moved.get(given, given)
        if isinstance(given, str)
        else tuple(moved.get(name, name) for name in given)
        for ours, given in settings.columns.items()
    }
    keep = {moved.get(name, name): values for name, values in settings.keep.items()}
    return settings.model_copy(update={"columns": columns, "keep": keep})


def _wide_columns(header: Sequence[str], layout: Layout, unpivot: Unpivot) -> list[int]:
    """The spare columns that `unpivot` matches, less any that `keep` filters on."""
    keep = {k: v for k, v in layout.settings.keep.items() if k != unpivot.names_to}
    settings = layout.settings.model_copy(update={"keep": keep})
    filtered = Layout(layout.spec, settings).filters(header)
    return [
        i
        for i in layout.spare(header)
        if (name := header[i].strip()) and i not in filtered
        if any(
            name == pattern or fnmatchcase(name.lower(), pattern.lower())
            for pattern in unpivot.columns or ["*"]
        )
    ]
