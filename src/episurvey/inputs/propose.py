"""Proposed lines of study.yml for a file that cannot be read as it is. None is ever applied."""

import json
import re
import unicodedata
from collections.abc import Collection, Iterable, Mapping, Sequence

from episurvey.errors import nearest
from episurvey.inputs.header import Layout, Requirement, header_key, some_of

Header = Sequence[str]

_DATE_LIKE = re.compile(r"\d{1,4}[-/.]\d{1,2}[-/.]\d{1,4}|\d{4}-?W\d")
_AGE_LIKE = re.compile(r"(?i)\s*(y|aged?)?[ _]?\d{1,3}(\D+\d{1,3})?\D*$")
_UNKNOWN = "its name in the file"
_WEIGHTED_BY = ("region", "age", "age_group", "sex", "date_of_birth")


def guess_columns(layout: Layout, header: Header) -> dict[str, str | int | list[str]]:
    """For our columns that the file lacks: spare headers with a known synonym or a near name."""
    present = layout.columns_from(header)
    spare = {_plain(cell): cell for cell in _spare_headers(layout, header)}
    found: dict[str, str | int | list[str]] = {}
    for ours, column in layout.spec.columns.items():
        if ours not in present and column.instead_of not in {*present, *found}:
            key = next((key for key in map(_plain, column.also_called) if key in spare), None)
            if key == "week" and "year" in spare:
                found[ours] = [spare.pop("year"), spare.pop("week")]
            elif key:
                found[ours] = spare.pop(key)
    for ours in _lacking(layout, {*present, *found}):
        if match := nearest(layout.settings.header(ours), spare.values()):
            found[ours] = spare.pop(_plain(match))
        elif layout.spec.columns[ours].type == "date" and not header[0].strip():
            found[ours] = 1
    return found


def explain_missing(layout: Layout, name: str, headers: Mapping[str, Header]) -> str:
    """Names all that the file lacks, so that one round of mending is enough.

    `headers` are those of the input's files, by name.
    """
    header = headers[name]
    present = layout.columns_from(header)
    start = f"it has no column {describe_unmet(layout, layout.unmet(present))}"
    as_wide = {file: _guess_unpivot(layout, file, headers[file]) for file in headers}
    if as_wide[name]:
        start += f", and looks like a wide table ({some_of(header)})."
        if len(set(map(str, as_wide.values()))) == 1 or not all(as_wide.values()):
            return start + _proposal(layout, as_wide[name])
        parts = [{"path": file, **settings} for file, settings in as_wide.items()]
        return start + _proposal(layout, {"join": parts})
    if _need_joining(layout, headers.values()):
        start += ", but the input's files have them all together."
        return start + _proposal(layout, {"join": [{"path": file} for file in headers]})
    guesses = guess_columns(layout, header)
    matches = [guesses.get(column) for column in _lacking(layout, present)]
    named = [f"'{match}'" for match in matches if isinstance(match, str)]
    hint = f" Did you mean {' and '.join(named)}?" if named else ""
    if unguessed := _lacking(layout, {*present, *guesses}):
        hint += (
            f" Its columns are: {some_of(header)}. A value that holds for every row can be given "
            "under `constants`."
        )
    mapped = {**layout.settings.columns, **guesses, **dict.fromkeys(unguessed, _UNKNOWN)}
    return f"{start}.{hint}" + _proposal(layout, {"columns": mapped})


def explain_overlooked(layout: Layout, header: Header) -> str | None:
    """A warning for a file that can be read, but has a weighting column under an unknown name."""
    guesses = {k: v for k, v in guess_columns(layout, header).items() if k in _WEIGHTED_BY}
    if not guesses or layout.columns_from(header) & _alternatives(guesses):
        return None
    lines = _proposal(layout, {"columns": {**layout.settings.columns, **guesses}})
    return (
        f"it has no column {' or '.join(guesses)}, so its estimates do not allow for that.{lines}"
    )


def for_unused_file(name: str, headers: Iterable[tuple[Layout, Header]]) -> str:
    """The lines that give the file to the input that it suits best. Empty if it suits none."""
    candidates = []
    for layout, header in headers:
        present, guesses = layout.columns_from(header), guess_columns(layout, header)
        if not layout.unmet({*present, *guesses}):
            rank = len(layout.spec.requirements), len(present) + len(guesses)
            candidates.append((rank, layout, guesses))
    if not candidates:
        return ""
    _, layout, guesses = max(candidates, key=lambda candidate: candidate[0])
    return _proposal(layout, {"path": name} | ({"columns": guesses} if guesses else {}))


def describe_unmet(layout: Layout, unmet: Sequence[Requirement]) -> str:
    """Completes a sentence that begins "it has no column"."""
    return ", and no column ".join(
        " or ".join(
            " with ".join(f"'{layout.settings.header(column)}'" for column in together)
            for together in alternatives
        )
        for alternatives in unmet
    )


def _lacking(layout: Layout, present: Collection[str]) -> list[str]:
    """One column for each unmet requirement: the first of its first alternative."""
    return [alternatives[0][0] for alternatives in layout.unmet(present)]


def _spare_headers(layout: Layout, header: Header) -> list[str]:
    return [header[i].strip() for i in layout.spare(header) if header[i].strip()]


def _need_joining(layout: Layout, headers: Iterable[Header]) -> bool:
    """Whether the files share a column, and have all that is needed only when taken together."""
    by_file = [layout.columns_from(header) for header in headers]
    return (
        bool(set.intersection(*by_file) - {*layout.settings.constants})
        and not layout.unmet(set.union(*by_file))
        and all(layout.unmet(columns) for columns in by_file)
    )


def _alternatives(guesses: Iterable[str]) -> set[str]:
    """Columns that would make those guessed needless."""
    others = {"region": {"local_authority", "nhs_region"}, "sex": set()}
    ages = {"age", "age_group", "age_from", "date_of_birth", "year_of_birth"}
    return set.intersection(*(others.get(name, ages) for name in guesses))


def _guess_unpivot(layout: Layout, name: str, header: Header) -> dict[str, object]:
    """The settings for a file with a column for each date, age or region. Empty for any other."""
    spec, spare = layout.spec, _spare_headers(layout, header)
    dated = next((key for key, column in spec.columns.items() if column.type == "date"), None)
    guesses = guess_columns(layout, header) if header[0].strip() else {dated or "region": 1}
    if sum(bool(_DATE_LIKE.match(cell)) for cell in spare) >= 2 and dated:
        names_to, like = dated, _DATE_LIKE
    elif sum(bool(_AGE_LIKE.match(cell)) for cell in spare) >= 3 and "age_group" in spec.columns:
        names_to, like = "age_group", _AGE_LIKE
    elif len(spare) > 2 and layout.score(header) <= 1 and header_key(header[0]) in ("", "date"):
        names_to, like, guesses = "region", re.compile(""), {} if header[0].strip() else guesses
    else:
        return {}
    guesses.pop(names_to, None)
    present = {*layout.columns_from(header), names_to}
    lacking = [column for column in _lacking(layout, present) if column != dated]
    if not lacking or names_to not in spec.columns:
        return {}
    # The file's name may say what its cells hold, as positive.csv does.
    file_name = name.lower().rpartition("/")[2]
    hinted = [column for column in lacking if column.removeprefix("n_")[:3] in file_name]
    unpivot: dict[str, object] = {"names_to": names_to, "values_to": (hinted or lacking)[0]}
    wide = [cell for cell in spare if like.match(cell)]
    guesses = {k: v for k, v in guesses.items() if v not in wide and k not in lacking}
    if len(wide) + sum(isinstance(guess, str) for guess in guesses.values()) < len(spare):
        unpivot["columns"] = sorted({f"{cell[0]}*" for cell in wide})
    return ({"columns": guesses} if guesses else {}) | {"unpivot": unpivot}


def _proposal(layout: Layout, settings: Mapping[str, object]) -> str:
    lines = [f"  {layout.spec.name}:"]
    for key, value in settings.items():
        if key == "join" and isinstance(value, list):
            lines += ["    join:", *(f"      - {_flow(part)}" for part in value)]
        else:
            lines.append(f"    {key}: {_flow(value)}")
    return " If these lines are right, put them in study.yml:\ninputs:\n" + "\n".join(lines)


def _flow(value: object) -> str:
    """In YAML's flow style, on one line."""
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key}: {_flow(item)}" for key, item in value.items()) + "}"
    return json.dumps(value, ensure_ascii=False)


def _plain(text: str) -> str:
    """As `header_key`, and without accents."""
    return header_key(
        unicodedata.normalize("NFKD", text).encode("ascii", "ignore").decode() or text
    )
