"""Turning an xlsx workbook's broken cells into text, before it is read.

The reader refuses a whole sheet for an error that it does not know, such as #SPILL!, and takes a
formula with no stored result for an empty cell.
"""

import io
import re
import zipfile

from episurvey.inputs.cells import UNCALCULATED

_ERROR_TYPE = re.compile(rb"""(<(?:\w+:)?c\s[^<>]*?\bt=["'])e(?=["'])""")
_FORMULA_CLUE = re.compile(rb"f>|f [^<>]*/>")
_NO_RESULT = re.compile(
    rb"<(?P<prefix>(?:\w+:)?)c(?P<attributes>\s[^<>]*)?(?<!/)>\s*"
    rb"<(?P=prefix)f\b[^<>]*(?:/>|>[^<]*</(?P=prefix)f>)\s*"
    rb"(?P<empty><(?P=prefix)v\s*(?:/>|></(?P=prefix)v>)\s*)?</(?P=prefix)c>"
)
_TYPE = re.compile(rb"""\st=["'](\w+)["']""")


def with_errors_as_text(workbook: bytes) -> bytes:
    """The same bytes, where no cell is broken."""
    with zipfile.ZipFile(io.BytesIO(workbook)) as archive:
        mended = {}
        for name in archive.namelist():
            if "worksheets/" in name and name.endswith(".xml"):
                sheet = archive.read(name)
                if (new := _mended(sheet)) != sheet:
                    mended[name] = new
        if not mended:
            return workbook
        copy = io.BytesIO()
        with zipfile.ZipFile(copy, "w") as target:
            for name in dict.fromkeys(archive.namelist()):
                target.writestr(name, mended.get(name) or archive.read(name))
    return copy.getvalue()


def _mended(sheet: bytes) -> bytes:
    if _FORMULA_CLUE.search(sheet):
        sheet = _NO_RESULT.sub(_uncalculated, sheet)
    if b't="e"' in sheet or b"t='e'" in sheet:
        sheet = _ERROR_TYPE.sub(rb"\1str", sheet)
    return sheet


def _uncalculated(cell: re.Match[bytes]) -> bytes:
    prefix, attributes = cell["prefix"], cell["attributes"] or b""
    if cell["empty"] and _TYPE.findall(attributes) == [b"str"]:
        return cell[0]  # its result is empty text, as from =IF(A1, B1, "")
    value = b"<%bv>%b</%bv>" % (prefix, UNCALCULATED.encode(), prefix)
    return b'<%bc%b t="str">%b</%bc>' % (prefix, _TYPE.sub(b"", attributes), value, prefix)
