"""Tables as spreadsheets and other tools save them: text, xlsx, dBASE, Parquet and JSON."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from pathlib import Path

from burstfront.errors import InvalidInput, Notice, name_some
from burstfront.maps.columns import as_label, stored_values
from burstfront.maps.ids import IdIndex
from burstfront.maps.limits import EXTRA_ROWS, Limits
from burstfront.maps.readers.archives import ZIP_SIGNATURE, Member
from burstfront.maps.readers.census import is_redistricting_release, read_redistricting_release
from burstfront.maps.readers.grids import Grid, gather
from burstfront.maps.readers.json_file import JsonFile
from burstfront.maps.readers.layer import Records, choose_layer
from burstfront.maps.readers.text import (
    OR_LEGACY,
    detect_encoding,
    marked_encoding,
    refuse_wrapped_json,
)
from burstfront.maps.readers.workbooks import read_workbook

_DELIMITERS = ",;\t| "
_SAMPLE_LINES, _SAMPLE_CHARACTERS = 200, 2**20
_STRAY_NULS = 4
_BLOCK = 2**20
_LONGEST_LINE = 2**26
# Lists, as the Census Bureau's API answers, or objects, as R and pandas write them.
_JSON_ROWS = re.compile(rb"(\xef\xbb\xbf)?\s*\[\s*[\[{]")
_JSON_OBJECT = re.compile(rb'(\xef\xbb\xbf)?\s*\{\s*"')
# A version, a date, a count of rows, two sizes, and the first field's name and type.
_DBASE = re.compile(rb"[\x03\x04\x30\x31\x83\x8b\xf5].[\0-\x0c][\0-\x1f].{3}\0.{35}[A-Z]", re.S)
_TABLE_SUFFIXES = (".csv", ".tsv", ".tab", ".psv", ".xlsx", ".xlsm", ".json", ".dbf", ".parquet")
# From the surest sign of a file that only describes the data to the loosest.
_DESCRIPTIONS = (
    r"\.(pdf|xml|html?|md|rtf|docx?|ini|csvt|prj|cpg|sh[px]|sb[nx]|q(ix|md)|dc[bc])$",
    r"\.(png|jpe?g|r|py|do|sas)$",
    r"read.?me|licen[cs]e|copy(ing|right)|citation|changelog",
    r"metadata|notes|code.?book|dictionary|schema|datapackage",
)

# A cell may hold an outline as WKT. The limit is one for the whole process.
csv.field_size_limit(max(csv.field_size_limit(), _LONGEST_LINE))


def read_table(
    members: list[Member],
    wanted: str | None,
    index: IdIndex,
    scratch: Path,
    limits: Limits,
    notices: list[Notice],
) -> Grid:
    """The table among the files of an upload. `wanted` names one of several, or else a sheet."""
    if is_redistricting_release(members):
        return read_redistricting_release(members, index, limits, notices)
    sheet = wanted if len(_tables_among(members)) == 1 else None
    return read_grid(only_table(members, wanted), index, scratch, limits, notices, sheet)


def only_table(members: list[Member], wanted: str | None = None) -> Member:
    """The table in an archive, which may also hold a licence and descriptions."""
    tables = _tables_among(members)
    if wanted is not None and len(tables) > 1:
        return tables[choose_layer([str(m.name.with_suffix("")) for m in tables], wanted)]
    if len(tables) != 1:
        held = name_some([member.name for member in tables]) or "nothing"
        raise InvalidInput(
            f"The archive must hold one table, but holds {held}. "
            "Send just one, or set `layer` to its name without the ending."
        )
    return tables[0]


def _tables_among(members: list[Member]) -> list[Member]:
    tables = members
    for pattern in _DESCRIPTIONS:
        tables = [m for m in tables if not re.search(pattern, m.name.name, re.I)] or tables
    if any(member.name.suffix.lower() in _TABLE_SUFFIXES for member in tables):
        tables = [member for member in tables if member.name.suffix]
    return tables


def read_grid(
    member: Member,
    index: IdIndex,
    scratch: Path,
    limits: Limits,
    notices: list[Notice],
    sheet: str | None = None,
) -> Grid:
    head = member.head()
    if head.startswith(ZIP_SIGNATURE):
        return read_workbook(member.path, index, limits, notices, sheet)
    if sheet is not None and sheet.casefold() != member.name.stem.casefold():
        raise InvalidInput(
            f"The table is no workbook, so it has no sheet '{sheet}'. Remove `layer`."
        )
    if _JSON_ROWS.match(head):
        document = JsonFile.holding("rows", member, scratch, limits, notices)
        return gather(enumerate(_json_rows(document, limits), 1), limits)
    if _JSON_OBJECT.match(head):
        raise InvalidInput(
            "A table in JSON must be one list of rows, and this begins with an object. "
            "Save it as CSV, or in pandas with to_json(orient='records')."
        )
    refuse_wrapped_json(head)
    # Arrow and GDAL take a second to load, so they wait until a file needs them.
    if head.startswith(b"PAR1"):
        from burstfront.maps.readers.geoparquet import parquet_rows

        return gather(enumerate(parquet_rows(member.path, limits), 1), limits)
    if _DBASE.match(head):
        from burstfront.maps.readers.gdal import dbase_rows

        return gather(enumerate(dbase_rows(member, scratch, limits, notices), 1), limits)
    if head.rstrip(b"\0").count(0) > _STRAY_NULS and not marked_encoding(head):
        raise InvalidInput(
            "The table is not text, or is an old .xls workbook. Save it as CSV or xlsx."
        )
    encoding = detect_encoding(member.path, notices, member.encoding)
    try:
        with member.path.open(encoding=encoding, errors=OR_LEGACY) as file:
            delimiter = _delimiter(_sample(_lines(file)))
            file.seek(0)
            _check_length(_split(_lines(file), delimiter), member.path, limits)
            file.seek(0)
            grid = gather(_numbered_rows(_lines(file), delimiter), limits)
    except csv.Error as error:
        raise InvalidInput(
            f"The table cannot be read ({error}). Check it for an unclosed quote."
        ) from error
    return grid._replace(delimiter=delimiter)


def _json_rows(document: JsonFile, limits: Limits) -> Iterator[list[object]]:
    records = Records(limits)
    for batch in document.batches("rows"):
        records.extend([row for row in batch if isinstance(row, dict)])
        for row in (row for row in batch if isinstance(row, list)):
            yield [as_label(cell) if isinstance(cell, list | dict) else cell for cell in row]
    if columns := records.columns():
        yield list(columns)
        yield from map(list, zip(*map(stored_values, columns.values()), strict=True))


def _lines(file: io.TextIOBase) -> Iterator[str]:
    while line := file.readline(_LONGEST_LINE):
        if len(line) == _LONGEST_LINE:
            raise csv.Error(f"a line is longer than {_LONGEST_LINE:,} characters")
        yield line.strip("\ufeff\x1a\0").lstrip(" ")


def _sample(lines: Iterable[str]) -> list[str]:
    sample, size = [], 0
    for line in islice(filter(str.strip, lines), _SAMPLE_LINES):
        sample.append(line)
        if (size := size + len(line)) > _SAMPLE_CHARACTERS:
            break
    return sample


def _split(lines: Iterable[str], delimiter: str) -> Iterator[list[str]]:
    return csv.reader(lines, delimiter=delimiter, skipinitialspace=True)


def _numbered_rows(lines: Iterable[str], delimiter: str) -> Iterator[tuple[int, list[str]]]:
    # The empty line at the end makes an empty row, unless an open quote takes it in.
    reader = csv.reader(chain(lines, ["\n"]), delimiter=delimiter, skipinitialspace=True)
    first, following, row = 1, 1, []
    for row in reader:
        first, following = following, reader.line_num + 1
        yield first, row
    if row:
        raise csv.Error(f"the row on line {first:,} never ends")


def _delimiter(lines: list[str]) -> str:
    """The one that gives the most lines the same number of cells.

    Commas and spaces also occur inside values, so on a tie they lose.
    """
    if lines and (stated := re.fullmatch(r'"?sep=(.)"?\n?', lines[0], re.IGNORECASE)):
        return stated[1]

    def fit(delimiter: str) -> tuple[bool, int, int]:
        # A cell in quotes may span lines, so there can be fewer rows than lines.
        rows = list(_split(lines, delimiter))
        widths = Counter(len(cells) for cells in rows if len(cells) > 1)
        agreeing = max(widths.values(), default=0)
        usual = 2 * widths.total() > len(rows) and delimiter != " "
        return usual, agreeing, delimiter not in ", "

    return max(_DELIMITERS, key=fit)


def _check_length(rows: Iterator[list[str]], path: Path, limits: Limits) -> None:
    """Count the rows before any is kept, if the file has line ends enough for too many."""
    with path.open("rb") as file:
        blocks = iter(lambda: file.read(_BLOCK), b"")
        line_ends = sum(max(block.count(b"\n"), block.count(b"\r")) for block in blocks)
    if line_ends > limits.units:
        filled = islice(filter(any, rows), limits.units + EXTRA_ROWS + 1)
        limits.check("units", sum(1 for _ in filled) - EXTRA_ROWS)
