"""Choose a map's unit ids, and match the ids in other files to them."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from itertools import combinations
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import NDArray

from burstfront.errors import InvalidInput, Notice, name_some
from burstfront.maps.columns import find_columns
from burstfront.maps.graph import Column

if TYPE_CHECKING:
    from burstfront.maps.readers.layer import Layer

# The name of the ids of a map that has none.
ROW_NUMBERS = "unit"
ID_NAME = re.compile(r"(geo_?id|geocode|block_?id)_?\d*|(unit_?)?id|unit", re.IGNORECASE)
# From the surest name of an id column to the loosest. A GIS numbers its rows in the last.
_ID_NAMES = (
    r"(geo_?id|geocode)_?\d*",
    ID_NAME.pattern,
    r"(?!(object|ogc_f|[fo])id).*(id|fips|join|key|code)_?\d*",
)
# What spreadsheets and the Census Bureau's tables put around the digits of an id.
_DRESSED_DIGITS = re.compile(r"(?:\d{3}\w{2,4}US|'|=\")?(\d+)(?:[.,]0*)?\"?", re.ASCII)
_GROUPED_DIGITS = re.compile(r"\d{1,3}(?:[,.' \u00a0\u202f]\d{3})+", re.ASCII)
# R writes 100000 as 1e+05, and loses no digit by it. Excel rounds from twelve digits on.
_SHORTENED = re.compile(r"\d(\.\d{1,14})?(e\+(0\d|1[0-4])|E\+0\d)", re.ASCII)
_ROUNDED = re.compile(r"\d[.,]\d+E\+\d+", re.IGNORECASE)
_TRAILING_ZEROS = re.compile(r"(\d+)[.,](\d*[1-9])0*", re.ASCII)
# The Census Bureau's prefix begins with a code for the kind of place.
_PREFIXED = re.compile(r"(\d{3})\w{2,4}US(\d+)", re.ASCII)
PLACE_KINDS = {
    "050": "counties",
    "060": "county subdivisions",
    "140": "tracts",
    "150": "block groups",
    "160": "cities",
    "500": "congressional districts",
    "610": "State Senate districts",
    "620": "State House districts",
    "700": "voting districts",
    "750": "blocks",
    "860": "ZIP code areas",
}
# Counties, legislative districts and ZIP codes all have ids of this length.
_SHARED_LENGTH = 5
_MOST_PAIRED = 6
_UNROUND = "A spreadsheet has rounded the ids: export them again, as text."


class UnitIds(NamedTuple):
    column: str
    ids: list[str]
    notices: list[Notice]


def choose_ids(layer: "Layer", name: str | None, dissolve: bool = False) -> UnitIds:
    """The named column; else a graph's node ids; else a guess. To `dissolve`, ids may repeat."""
    if dissolve and name is None:
        raise InvalidInput("`dissolve` joins the rows that share an id. Set `id` to that column.")
    own = {"id": Column(layer.own_ids, None)} if layer.own_ids else {}
    columns = own | layer.columns
    strays = np.flatnonzero(layer.without_area()).tolist()

    def ids_in(name: str) -> Sequence[str | None]:
        return _with_stand_ins(columns[name].text, strays, dissolve)

    notices = []
    if name is not None:
        parts = find_columns(columns, name)
        name = ",".join(parts)
        if len(parts) > 1:
            columns[name] = Column(joined_ids([columns[part].text for part in parts]), None)
    elif layer.graph is not None:
        name = "id"
    else:
        likely = [n for pattern in _ID_NAMES for n in columns if re.fullmatch(pattern, n, re.I)]
        name = next((name for name in likely if _are_ids(ids_in(name))), None)
        taken = f"taken from '{name}'" if name else "row numbers, from 0"
        if likely and name != likely[0]:
            taken += f", since '{likely[0]}' has blank or repeated values"
        notices = [Notice("id_guessed", f"Unit ids are {taken}. Set `id` to choose a column.")]
    if name is None:
        return UnitIds(ROW_NUMBERS, list(map(str, range(layer.count))), notices)
    subject, text = f"The id column '{name}'", ids_in(name)
    if len(set(text)) < len(text) and any(_ROUNDED.fullmatch(value or "") for value in text):
        raise InvalidInput(f"{subject} repeats. {_UNROUND}")
    if dissolve:
        return UnitIds(name, _filled(text, subject), notices)
    others = [] if _are_ids(text) else _telling_apart(text, layer.columns)
    offers = " or ".join(f"'{other},{name}'" for other in others[:3])
    way_out = (
        f"If those are different units, set `id` to {offers or 'several columns, with commas'}. "
        "If they are parts of one unit, set `dissolve`."
    )
    return UnitIds(name, checked_ids(text, subject, way_out), notices)


def joined_ids(parts: Sequence[Sequence[str | None]]) -> list[str | None]:
    """Codes of fixed widths run together, as in a GEOID. Hyphens stand between other parts."""
    distinct = [set(filter(None, part)) for part in parts]
    are_codes = all(len(set(map(len, d))) == 1 and "".join(d).isdecimal() for d in distinct)
    rows = [tuple(map(str, row)) if all(row) else None for row in zip(*parts, strict=True)]
    for separator in ("" if are_codes else "-", "|"):
        ids = [separator.join(row) if row else None for row in rows]
        if len(set(ids)) == len(set(rows)):
            return ids
    raise InvalidInput("Different ids are the same once their columns are joined. Remove the '|'.")


def _telling_apart(text: Sequence[str | None], columns: Mapping[str, Column]) -> list[str]:
    """The columns that make the ids unique, as a county does; else pairs, as a county and a town.

    Those of fewest values come first. A count would do it too, so numbers must repeat often.
    """
    sizes = {}
    for name, column in columns.items():
        labels, is_number = set(column.text), column.numbers is not None
        most = (len(text) + 1) // 2 if is_number else len(text) - 1
        if None not in labels and 1 < len(labels) <= most:
            sizes[name] = len(labels), is_number
    regions = sorted(sizes, key=sizes.__getitem__)
    for choices in (combinations(regions, 1), combinations(regions[:_MOST_PAIRED], 2)):
        if found := [
            ",".join(names)
            for names in choices
            if len(set(zip(text, *(columns[n].text for n in names), strict=True))) == len(text)
        ]:
            return found
    return []


def _with_stand_ins(
    text: Sequence[str | None], strays: list[int], dissolve: bool
) -> Sequence[str | None]:
    """A stray point or a blank row needs no id of its own in order to be skipped."""
    if not strays:
        return text
    ids, counts = list(text), Counter(text)
    for row in strays:
        if ids[row] is None or (counts[ids[row]] > 1 and not dissolve):
            ids[row] = f"row {row + 1}"
    return ids


def _are_ids(text: Sequence[str | None]) -> bool:
    return len(set(text) - {None}) == len(text)


def _filled(text: Sequence[str | None], subject: str) -> list[str]:
    ids = [str(value) for value in text if value is not None]
    if len(ids) < len(text):
        rows = [row for row, value in enumerate(text, 1) if value is None]
        raise InvalidInput(f"{subject} is blank in rows {name_some(rows)}. Give every unit an id.")
    return ids


def checked_ids(text: Sequence[str | None], subject: str, way_out: str) -> list[str]:
    ids = _filled(text, subject)
    if len(set(ids)) < len(ids):
        repeated = [value for value, count in Counter(ids).items() if count > 1]
        raise InvalidInput(f"{subject} has duplicate values: {name_some(repeated)}. {way_out}")
    return ids


def plain_form(text: str) -> str:
    """An id without what other programs add to it or drop from it."""
    # Most ids are one of these, and a plan for another map may have a million.
    if text.isascii() and (text.isdigit() or text[:1].isalpha()):
        return " ".join(text.lstrip("0").lower().split())
    # Accents in two code points, wide digits and no-break spaces look like the plain ones.
    text = unicodedata.normalize("NFKC", text)
    if _GROUPED_DIGITS.fullmatch(text):
        return re.sub(r"\D", "", text)
    if _SHORTENED.fullmatch(text) and float(text).is_integer():
        return str(int(float(text)))
    if digits := _DRESSED_DIGITS.fullmatch(text):
        return digits[1].lstrip("0")
    if decimal := _TRAILING_ZEROS.fullmatch(text):
        return f"{decimal[1].lstrip('0')}.{decimal[2]}"
    return " ".join(text.casefold().split())


def look_alike(labels: Iterable[str]) -> list[str]:
    """Files that were pasted together may have both 1 and 01, or both Polk and POLK."""
    by_look: dict[str, list[str]] = {}
    for label in sorted(set(labels)):
        by_look.setdefault(plain_form(label), []).append(label)
    return [" and ".join(same) for same in by_look.values() if len(same) > 1]


class IdIndex:
    """Finds units by id; failing that, without leading zeros or letter case, if only one fits."""

    def __init__(self, unit_ids: Sequence[str]) -> None:
        self.unit_ids = unit_ids
        self._exact = {unit_id: unit for unit, unit_id in enumerate(unit_ids)}
        self._loose: dict[str, int] = {}

    def find(self, text: str | None) -> int:
        """The unit's index, or -1."""
        if text is None:
            return -1
        if text in self._exact:
            return self._exact[text]
        if not self._loose:
            for unit, key in enumerate(map(plain_form, self.unit_ids)):
                self._loose[key] = -1 if key in self._loose else unit
        return self._loose.get(plain_form(text), -1)

    def match(self, ids: Sequence[str | None], what: str) -> tuple[NDArray[np.intp], list[Notice]]:
        """The unit of each of `ids`, or -1. Refuses ids that are mostly of some other map."""
        units = np.fromiter(map(self.find, ids), np.intp, len(ids))
        self._refuse_other_places(ids, units, what)
        matched = len(np.unique(units[units >= 0]))
        unknown = [ids[row] or "(blank)" for row in np.flatnonzero(units < 0).tolist()]
        if not matched or (2 * matched < len(self.unit_ids) and len(unknown) > matched):
            raise InvalidInput(self._mismatch(what, matched, unknown))
        notices = []
        respelt = [
            f"{text} as {self.unit_ids[unit]}"
            for text, unit in zip(ids, units.tolist(), strict=True)
            if unit >= 0 and text not in self._exact
        ]
        if respelt:
            detail = (
                f"Ids in the {what} differ from the map's by leading zeros, a prefix or letter "
                f"case. Matched {name_some(respelt)}."
            )
            notices.append(Notice("ids_matched_loosely", detail))
        if unknown:
            detail = f"Skipped rows of the {what} that are not on the map: {name_some(unknown)}."
            notices.append(Notice("unknown_ids_skipped", detail))
        return units, notices

    def _refuse_other_places(
        self, ids: Sequence[str | None], units: NDArray[np.intp], what: str
    ) -> None:
        """Without its prefix, the id of a State House district is that of a county."""
        by_level: dict[str, dict[str, int]] = {}
        for text, unit in zip(ids, units.tolist(), strict=True):
            if text and text not in self._exact and (found := _PREFIXED.fullmatch(text)):
                by_level.setdefault(found[1], {})[found[2]] = unit
        for level, unit_of in by_level.items():
            codes = [code for code, unit in unit_of.items() if unit >= 0]
            if codes and not self._may_be_of(level, codes, unit_of):
                kind = PLACE_KINDS.get(level, f"places of summary level {level}")
                raise InvalidInput(
                    f"The {what} has rows of {kind}, which seem to be another kind of place than "
                    f"the map's units: ids such as {name_some(codes[:3])} match only by chance. "
                    f"Send a {what} of the map's units. If those are {kind}, remove the prefix."
                )

    def _may_be_of(self, level: str, codes: list[str], unit_of: dict[str, int]) -> bool:
        if own := _PREFIXED.fullmatch(self.unit_ids[unit_of[codes[0]]]):
            return own[1] == level or {own[1], level} <= {"100", "101", "750"}
        if len(codes[0]) != _SHARED_LENGTH:
            return True
        states = {code[:2] for code in codes}
        rows_left = any(unit < 0 and code[:2] in states for code, unit in unit_of.items())
        units_left = len(self.unit_ids) - len(codes)
        # Counties have odd numbers, with few exceptions. Other places are numbered through.
        are_counties = 3 * sum(each[-1] in "02468" for each in self.unit_ids) < len(self.unit_ids)
        if level == "050":
            return are_counties or 4 * units_left < len(self.unit_ids)
        if level in ("610", "620"):
            return not are_counties
        return not (rows_left and (units_left or are_counties))

    def _mismatch(self, what: str, matched: int, unknown: Sequence[str]) -> str:
        if any(map(_ROUNDED.fullmatch, unknown[:20])):
            way_out = _UNROUND
        else:
            way_out = (
                "Check that both are of the same census and kind of unit, and the map's `id`. "
                "If the ids are in several columns, name them in `table_id`, with commas."
            )
        return (
            f"Only {matched:,} of the map's {len(self.unit_ids):,} units matched an id in the "
            f"{what}. It has ids like {name_some(unknown[:3]) or '(none)'}; the map has "
            f"{name_some(self.unit_ids[:3])}. {way_out}"
        )


def natural_order(text: str) -> tuple[str, str]:
    """A sort key that puts "D2" before "D10"."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(20), text), text
