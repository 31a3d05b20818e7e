"""Data Docs on disk, less the calls to other hosts that Great Expectations puts in its pages."""

import html
import re
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

_HEAD = """<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta http-equiv="x-dns-prefetch-control" content="off">
<style>
body { font: 15px/1.5 system-ui, sans-serif; max-width: 60rem; margin: 2rem auto; padding: 0 1rem }
h4, h5 { font-size: 1.1rem; margin: 1rem 0 .3rem }
table { border-collapse: collapse; margin: .5rem 0; text-align: left }
td, th { border-bottom: 1px solid #ddd; padding: .3rem .7rem; vertical-align: top }
.badge { background: #eee; border-radius: 3px; padding: 0 .3em }
.text-danger { color: #b3261e }
.fa-check-circle::before { content: "passed"; color: #1b6e3c; font-style: normal }
.fa-times::before { content: "FAILED"; color: #b3261e; font-style: normal; font-weight: bold }
nav, footer, .modal, .d-print-none, .navigation-sidebar, [data-toggle="collapse"] { display: none }
</style>"""
_ROW = '<tr><td><a href="{suite}.html">{suite}</a><td>{expectation}<td>{result}<td>{message}'
_REMOTE = re.compile(
    r"<head>.*?</head>|<script\b.*?</script>|<(link|img|meta)\b[^>]*>", re.S | re.I
)


def write_page(folder: Path, suite: str, page: str) -> None:
    folder.mkdir(exist_ok=True)
    text = f"<!doctype html>{_HEAD}<title>{suite}</title><a href=index.html>All suites</a>"
    (folder / f"{suite}.html").write_text(text + _REMOTE.sub("", page), encoding="utf-8")


def write_index(folder: Path, rows: Iterable[Mapping[str, Any]]) -> None:
    lines = "".join(
        _ROW.format(
            **{key: html.escape(str(value or "")) for key, value in row.items()},
            result="passed" if row["success"] else f"<b class=text-danger>{row['on_failure']}</b>",
        )
        for row in sorted(rows, key=lambda row: (row["success"], row["suite"]))
    )
    folder.mkdir(exist_ok=True)
    (folder / "index.html").write_text(
        f"<!doctype html>{_HEAD}<title>Data Docs</title><h1>Data Docs</h1>"
        f"<table><tr><th>Suite<th>Expectation<th>Result<th>Finding{lines}</table>",
        encoding="utf-8",
    )
