"""Workbooks with cells that a spreadsheet has spoilt."""

import io
import zipfile

import openpyxl


def xlsx(rows):
    """Text that starts with # becomes an error cell, and with = a formula with no result."""
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    for row in book.active.iter_rows():
        for cell in row:
            if str(cell.value).startswith("#"):
                cell.data_type = "e"
    book.save(file)
    return file.getvalue()


def edited(workbook, old, new):
    file = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(workbook)) as source, zipfile.ZipFile(file, "w") as target:
        for name in source.namelist():
            content = source.read(name)
            if name == "xl/worksheets/sheet1.xml":
                content = content.replace(b"<v />", b"<v></v>")  # openpyxl writes either
                assert old in content
                content = content.replace(old, new)
            target.writestr(name, content)
    return file.getvalue()
