"""Opening a text file: compression and character encoding."""

import codecs
import gzip
import io
import re
from collections.abc import Iterator
from pathlib import Path
from typing import BinaryIO, TextIO, cast

from episurvey.errors import InputError
from episurvey.inputs import limits

FALLBACK_ENCODING = "cp1252"
# A run of bytes beyond ASCII is another script, and these pairs are UTF-8's accented letters.
_NOT_WESTERN = re.compile(rb"[\x80-\xff]{4}|[\xc2\xc3][\x80-\xbf]")
_CHUNK_BYTES = 2**22


def open_text(path: Path, encoding: str) -> TextIO:
    """Any kind of line end reads as a newline."""
    return io.TextIOWrapper(_open_bytes(path), "utf-8-sig" if encoding == "utf-8" else encoding)


def detect_encoding(path: Path, stated: str | None) -> str:
    """A byte-order mark wins over the settings. Text that is not UTF-8 is taken as Windows-1252."""
    with _open_bytes(path) as file:
        start = file.read(4096)
    if start.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if start.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    if start.startswith(codecs.BOM_UTF8):
        return "utf-8"
    if stated:
        return stated
    for encoding, zeros, others in (("utf-16-le", 1, 0), ("utf-16-be", 0, 1)):
        if start[zeros::2].count(0) > len(start) / 4 and start[others::2].count(0) == 0:
            return encoding
    if any(byte < 9 for byte in start):
        raise InputError(
            "it is not text. If it is a workbook or a Parquet file, give it that extension; "
            "otherwise export it again as CSV."
        )
    try:
        for _ in codecs.iterdecode(_chunks(path), "utf-8"):
            pass
    except UnicodeDecodeError:
        if any(_NOT_WESTERN.search(chunk) for chunk in _chunks(path)):
            raise InputError(
                "it is neither UTF-8 throughout nor Western European text. Save it as UTF-8, "
                "or set `encoding` for this input in study.yml, such as cp1251 or gbk."
            ) from None
        return FALLBACK_ENCODING
    return "utf-8"


def check_unpacked_size(path: Path, size: int) -> None:
    allowed = max(limits.FREE_UNPACKED_BYTES, path.stat().st_size * limits.MAX_COMPRESSION_RATIO)
    if size > min(allowed, limits.MAX_FILE_BYTES):
        raise InputError(
            f"it unpacks to over {size // 2**20:,} MB, which is beyond the limit for a file of its "
            "size. If that is right, unpack it, or split it into a folder of files."
        )


def _chunks(path: Path) -> Iterator[bytes]:
    with _open_bytes(path) as file:
        while chunk := file.read(_CHUNK_BYTES):
            check_unpacked_size(path, file.tell())
            yield chunk


def _open_bytes(path: Path) -> BinaryIO:
    with path.open("rb") as file:
        compressed = file.read(2) == b"\x1f\x8b"
    return cast(BinaryIO, gzip.open(path)) if compressed else path.open("rb")
