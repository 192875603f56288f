"""Excel's xlsx workbooks."""

import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing
from itertools import count, islice
from pathlib import Path
from typing import IO, Any, NamedTuple

from burstfront.errors import InvalidInput, LimitExceeded, Notice, name_some
from burstfront.maps.columns import as_label
from burstfront.maps.ids import IdIndex
from burstfront.maps.limits import Limits
from burstfront.maps.readers.grids import Grid, gather
from burstfront.maps.readers.layer import choose_layer

_SAMPLE_ROWS = 200
_SHARED_BYTES = 2**27
_BLOCK = 2**20
_FORMULA_TAG = re.compile(rb"[<:]f[ >/]")
_MERGE_TAG = re.compile(rb'mergeCell ref="([A-Z]{1,3})(\d{1,7}):\1(\d{1,7})"')
_LONGEST_TAG, _MOST_MERGES = 64, 2**21


def read_workbook(
    path: Path, index: IdIndex, limits: Limits, notices: list[Notice], wanted: str | None = None
) -> Grid:
    try:
        with path.open("rb") as file, warnings.catch_warnings(action="ignore"):
            _check_shared_parts(file)
            with closing(_open(file, values=True)) as book:
                sheet = _choose_sheet(book.worksheets, wanted, index, notices)
                sheet.reset_dimensions()
                merges = _merges(file, sheet)
                grid = gather(enumerate(_unmerged(sheet.values, merges, notices), 1), limits)
                if any(_found_in(file, sheet, _FORMULA_TAG)):
                    _refuse_formulas_without_values(file, sheet)
                return grid
    except InvalidInput:
        raise
    except Exception as error:  # openpyxl passes on whatever its XML and zip layers raise.
        raise InvalidInput(
            f"The workbook cannot be read ({error}). Save it as CSV or xlsx."
        ) from error


def _choose_sheet(
    sheets: list[Any], wanted: str | None, index: IdIndex, notices: list[Notice]
) -> Any:
    """The named sheet; else the first visible one with about as many of the map's ids as any."""
    titles = [sheet.title.strip() for sheet in sheets]
    if wanted is not None:
        return sheets[choose_layer(titles, wanted.strip())]

    def ids_in(sheet: Any) -> int:
        sheet.reset_dimensions()
        sample = islice(sheet.values, _SAMPLE_ROWS)
        return len({index.find(as_label(cell)) for row in sample for cell in row} - {-1})

    counts = {sheet: ids_in(sheet) for sheet in sheets if sheet.sheet_state == "visible"}
    most = max(counts.values(), default=0)
    if not most and (hidden := [s.title for s in sheets if s not in counts and ids_in(s)]):
        raise InvalidInput(
            f"Only hidden sheets have ids of the map: {name_some(hidden)}. "
            "Set `layer` to the one to read."
        )
    sheet = next(each for each, found in counts.items() if 2 * found >= most)
    if others := [each.title for each in sheets if each is not sheet]:
        detail = (
            f"Of the workbook's sheets, only '{sheet.title}' was read. "
            f"Set `layer` for another: {name_some(others)}."
        )
        notices.append(Notice("sheet_chosen", detail))
    return sheet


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


def _found_in(file: IO[bytes], sheet: Any, tag: re.Pattern[bytes]) -> Iterator[re.Match[bytes]]:
    """A look at the sheet's bytes, which is far quicker than parsing it again."""
    with zipfile.ZipFile(file) as archive, archive.open(sheet._worksheet_path) as part:
        tail = b""
        while more := part.read(_BLOCK):
            block = tail + more
            yield from (found for found in tag.finditer(block) if found.end() > len(tail))
            tail = block[-_LONGEST_TAG:]


class _Merge(NamedTuple):
    """Cells of one column that were merged. Columns count from 0, and rows from 1."""

    column: int
    first: int
    last: int


def _merges(file: IO[bytes], sheet: Any) -> list[_Merge]:
    """openpyxl reports them only for a sheet that it loads whole."""
    from openpyxl.utils import column_index_from_string

    return [
        _Merge(column_index_from_string(found[1].decode()) - 1, int(found[2]), int(found[3]))
        for found in islice(_found_in(file, sheet, _MERGE_TAG), _MOST_MERGES)
    ]


def _unmerged(
    rows: Iterable[Sequence[object]], merges: list[_Merge], notices: list[Notice]
) -> Iterator[Sequence[object]]:
    """A merged cell is stored in its first row alone, as pandas saves a county of many precincts.

    Text is repeated down, and so are the leading columns, which label the rows. Another number may
    be a count of all the rows together.
    """
    merged = {merge.column for merge in merges}
    labelling = next(column for column in count() if column not in merged)
    waiting = sorted(merges, key=lambda merge: -merge.first)
    filling: dict[int, tuple[int, object]] = {}
    for number, row in enumerate(rows, 1):
        while waiting and waiting[-1].first <= number:
            column, _, last = waiting.pop()
            value = row[column] if column < len(row) else None
            filling[column] = last, value if isinstance(value, str) or column < labelling else None
        if filling := {column: each for column, each in filling.items() if each[0] >= number}:
            row = [*row, *[None] * (max(filling) + 1 - len(row))]
            for column, (_, value) in filling.items():
                row[column] = row[column] if value is None else value
        yield row
    if merges:
        detail = (
            "The sheet has cells that are merged across rows. Their text, and the labels in the "
            "first columns, were read for each row; other numbers for the first row only."
        )
        notices.append(Notice("merged_cells", detail))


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
