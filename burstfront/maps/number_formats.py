"""Decide, column by column, whether 1,204 and 1.204 hold thousands or decimals."""

import re
from collections.abc import Collection, Mapping

import numpy as np

from burstfront.errors import Notice, name_some
from burstfront.maps.columns import NumberText
from burstfront.maps.graph import Column
from burstfront.maps.numerals import DecimalMark, Numeral, parse_numbers

_UNGROUPED = re.compile(r"[-+]?[1-9]\d{3,}")


def settle_numbers(
    columns: Mapping[str, Column],
    delimiter: str | None,
    decimal: DecimalMark | None,
    notices: list[Notice],
) -> dict[str, Column]:
    """Read again, and report, the columns whose own values leave the decimal mark open."""
    evident: set[DecimalMark] = set()
    open_to_both: dict[str, str] = {}
    for name, column in columns.items():
        if column.numbers is None or isinstance(column.text, NumberText):
            continue
        written = dict.fromkeys(t for t in column.text if t and not isinstance(t, Numeral))
        if not (marked := [text for text in written if "," in text or "." in text]):
            continue
        by_point, by_comma = parse_numbers(marked, "."), parse_numbers(marked, ",")
        if by_point is not None and by_comma is not None:
            open_to_both[name] = marked[0]
        # A column of notes such as "3,4" says nothing of the others.
        elif len(marked) > 1 and 2 * np.isnan(column.numbers).sum() < len(column.numbers):
            evident.add("," if by_point is None else ".")

    settled, readings = dict(columns), []
    for name, example in open_to_both.items():
        text = columns[name].text
        mark = decimal or _likely_mark(example, set(filter(None, text)), delimiter, evident)
        if (numbers := parse_numbers(text, mark)) is not None:
            settled[name] = Column(text, numbers)
            readings.append(f"'{example}' in {name} as {numbers[text.index(example)]:.12g}")
    if readings and decimal is None:
        detail = (
            f"A separator could mark thousands or decimals. Read {name_some(readings)}. "
            "If that is wrong, set `decimal` to the decimal mark, '.' or ','."
        )
        notices.append(Notice("number_format_assumed", detail))
    return settled


def _likely_mark(
    example: str, values: Collection[str], delimiter: str | None, evident: set[DecimalMark]
) -> DecimalMark:
    separator: DecimalMark = "." if "." in example else ","
    # A column that writes 1204 does not group its thousands.
    if any(_UNGROUPED.fullmatch(text) and not isinstance(text, Numeral) for text in values):
        return separator if separator == "." or delimiter == ";" else "."
    if separator == "." and delimiter == ",":
        return "."
    if len(evident) == 1:
        return next(iter(evident))
    # Counts are whole, so a comma groups thousands; so does a point where semicolons suggest a
    # European spreadsheet.
    return "," if delimiter == ";" and separator == "." else "."
