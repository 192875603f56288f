"""Excel's xlsx workbooks."""

import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import closing
from itertools import islice
from pathlib import Path
from typing import IO, Any

from burstfront.errors import InvalidInput, LimitExceeded, Notice, name_some
from burstfront.maps.columns import as_label
from burstfront.maps.ids import IdIndex
from burstfront.maps.limits import Limits
from burstfront.maps.readers.grids import Grid, gather

_SAMPLE_ROWS = 200
_SHARED_BYTES = 2**27
_BLOCK = 2**20
_FORMULA_TAG = re.compile(rb"[<:]f[ >/]")


def read_workbook(path: Path, index: IdIndex, limits: Limits, notices: list[Notice]) -> Grid:
    """The rows of the first sheet that has about as many of the map's ids as any."""

    def ids_in(sheet: Any) -> int:
        sheet.reset_dimensions()
        sample = islice(sheet.values, _SAMPLE_ROWS)
        return len({index.find(as_label(cell)) for row in sample for cell in row} - {-1})

    try:
        with path.open("rb") as file, warnings.catch_warnings(action="ignore"):
            _check_shared_parts(file)
            with closing(_open(file, values=True)) as book:
                counts = {sheet: ids_in(sheet) for sheet in book.worksheets}
                sheet = next(s for s, count in counts.items() if 2 * count >= max(counts.values()))
                if len(book.worksheets) > 1:
                    detail = f"Of the workbook's sheets, only '{sheet.title}' was read."
                    notices.append(Notice("sheet_chosen", detail))
                grid = gather(enumerate(sheet.values, 1), limits)
                if _may_have_formulas(file):
                    _refuse_formulas_without_values(file, sheet)
                return grid
    except InvalidInput:
        raise
    except Exception as error:  # openpyxl passes on whatever its XML and zip layers raise.
        raise InvalidInput(
            f"The workbook cannot be read ({error}). Save it as CSV or xlsx."
        ) from error


def _open(file: IO[bytes], values: bool) -> Any:
    import openpyxl  # Slow to load, and most tables are text.

    return openpyxl.load_workbook(file, read_only=True, data_only=values)


def _check_shared_parts(file: IO[bytes]) -> None:
    """Sheets are streamed, but a workbook's texts and styles are loaded whole."""
    with zipfile.ZipFile(file) as archive:
        parts = [part for part in archive.infolist() if "/worksheets/" not in part.filename]
    if sum(part.file_size for part in parts) > _SHARED_BYTES:
        raise LimitExceeded(
            f"The workbook is past the limit of {_SHARED_BYTES:,} bytes beside its sheets. "
            "Save the sheet as CSV."
        )


def _may_have_formulas(file: IO[bytes]) -> bool:
    """A look at the bytes, since finding the formulas means reading the sheet twice more."""
    with zipfile.ZipFile(file) as archive:
        for name in (name for name in archive.namelist() if "/worksheets/" in name):
            with archive.open(name) as sheet:
                block = b""
                while more := sheet.read(_BLOCK):
                    if _FORMULA_TAG.search(block := block[-2:] + more):
                        return True
    return False


def _refuse_formulas_without_values(file: IO[bytes], sheet: Any) -> None:
    """Libraries do not calculate: openpyxl saves no value, and XlsxWriter saves 0."""
    with zipfile.ZipFile(file) as archive:
        awaits_excel = b'fullCalcOnLoad="1"' in archive.read("xl/workbook.xml")
    cells = [
        (cell.coordinate, cell.value is None and cell.data_type == "n", cell.value == 0)
        for cell in _formula_cells(file, sheet)
    ]
    all_zero = awaits_excel and all(is_zero for _, _, is_zero in cells)
    if places := [place for place, is_empty, _ in cells if is_empty or all_zero]:
        raise InvalidInput(
            f"The workbook's formulas were saved without their values, in {name_some(places)}. "
            "Open it in a spreadsheet program and save it again, or write the values themselves."
        )


def _formula_cells(file: IO[bytes], sheet: Any) -> Iterator[Any]:
    with closing(_open(file, values=False)) as book:
        written = book[sheet.title]
        written.reset_dimensions()
        for sources, results in zip(written.rows, sheet.rows, strict=True):
            for source, result in zip(sources, results, strict=True):
                if source.data_type == "f":
                    yield result
