"""Tables for other programs, in which text stays text."""

import io
import re
from typing import Any

import pandas as pd

from upsell_teach.data.files import FilePath
from upsell_teach.errors import InputError

FORMULA = re.compile(r"\s*[=+\-@＝＋－＠]|[\t\r]")
SHEET_ROWS = 1_048_576


def records(table: pd.DataFrame) -> list[dict[str, Any]]:
    """The rows as dictionaries, with None for what is missing."""
    headers = list(table.columns)
    return [dict(zip(headers, row, strict=True)) for row in zip(*_columns(table), strict=True)]


def csv_text(table: pd.DataFrame) -> str:
    """CSV for a spreadsheet. Text that it would run as a formula gets an apostrophe in front."""
    safe = table.copy(deep=False)
    for header, column in table.items():
        if pd.api.types.is_float_dtype(column):
            safe[header] = column.round(6)
        elif not pd.api.types.is_numeric_dtype(column):
            risky = {text: f"'{text}" for text in column.dropna().unique() if FORMULA.match(text)}
            safe[header] = column.map(risky).fillna(column) if risky else column
    # Where spreadsheets split at semicolons or tabs, these must not start a cell either.
    text = safe.to_csv(index=False, lineterminator="\n")
    return re.sub(r"(?<=[;\t\r])(?=[ \"]*[=+\-@])", "'", text)


def workbook(table: pd.DataFrame, path: FilePath) -> bytes:
    """An xlsx workbook, whose text cells are marked as text."""
    from openpyxl import Workbook  # slow to load, and seldom needed
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE, WriteOnlyCell

    if len(table) >= SHEET_ROWS:
        raise InputError(f"{path}: a sheet holds only {SHEET_ROWS:,} rows. Write .csv or .json.")
    book = Workbook(write_only=True)
    sheet = book.create_sheet("offers")

    def cell(value: Any) -> Any:
        if not isinstance(value, str):
            return value
        text = WriteOnlyCell(sheet, ILLEGAL_CHARACTERS_RE.sub(" ", value))
        text.data_type = "s"
        return text

    sheet.append([cell(header) for header in table.columns])
    for row in zip(*_columns(table), strict=True):
        sheet.append([cell(value) for value in row])
    book.save(file := io.BytesIO())
    return file.getvalue()


def _columns(table: pd.DataFrame) -> list[list[Any]]:
    return [c.astype(object).where(c.notna(), None).tolist() for _, c in table.items()]
