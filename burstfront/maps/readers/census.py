"""The Census Bureau's redistricting release (P.L. 94-171), as one table.

It has no header. One file lists the places of every kind, and three hold their counts, by record
number. This reads the form of 2020, in which pipes separate the cells.
"""

import re
from collections import Counter
from collections.abc import Iterator

from burstfront.errors import InvalidInput, Notice, name_some
from burstfront.maps.ids import PLACE_KINDS, IdIndex
from burstfront.maps.limits import Limits
from burstfront.maps.readers.archives import Member
from burstfront.maps.readers.grids import Grid, gather

_START = re.compile(rb"(\xef\xbb\xbf)?PLST[ ,|]+[A-Z]{2}[,|]?\d{3}")
_PLACES_START = re.compile(rb"(\xef\xbb\xbf)?PLST\|[A-Z]{2}\|(?!000)\d{3}\|")
# Positions in a row of places, and in a row of counts.
_LEVEL, _COMPONENT, _PLACE_RECORD, _GEOCODE = 2, 4, 7, 9
_SEGMENT, _RECORD, _FIRST_COUNT = 3, 4, 5
# The tables in each file of counts, and how many cells each has.
_TABLES = {
    "01": {"P001": 71, "P002": 73},
    "02": {"P003": 71, "P004": 73, "H001": 3},
    "03": {"P005": 10},
}
_NAME = "the Census Bureau's P.L. 94-171 release"


def is_redistricting_release(members: list[Member]) -> bool:
    return any(_START.match(member.head(30)) for member in members)


def refuse_as_map(members: list[Member]) -> None:
    if is_redistricting_release(members):
        raise InvalidInput(
            f"This is {_NAME}, which has counts but no outlines. Use the Bureau's TIGER/Line "
            "shapefile as the map, with this zip as `attributes` and P0010001 as `population`."
        )


def read_redistricting_release(
    members: list[Member], index: IdIndex, limits: Limits, notices: list[Notice]
) -> Grid:
    """The rows of the map's units, with the counts under the Bureau's names, as P0010001."""
    files = [member for member in members if _START.match(member.head(30))]
    places = [member for member in files if _PLACES_START.match(member.head(30))]
    counts = [member for member in files if member not in places]
    if len(places) != 1 or not counts:
        raise InvalidInput(
            f"This is from {_NAME}. Send one state's whole zip of 2020, with the file of places "
            "(such as iageo2020.pl) and those of counts. For an earlier census, download the "
            "table as CSV from data.census.gov."
        )
    rows = {record: [code] for record, code in _records(places[0], index, notices).items()}
    header = ["GEOID"]
    for member in sorted(counts):
        header += _add_counts(member, rows, len(header))
    return gather(enumerate([header, *rows.values()], 1), limits)


def _rows(member: Member, cuts: int) -> Iterator[list[str]]:
    with member.path.open(encoding="latin-1") as file:
        for line in filter(str.strip, file):
            if len(cells := line.rstrip().split("|", cuts)) < cuts:
                raise _damaged(member)
            yield cells


def _records(member: Member, index: IdIndex, notices: list[Notice]) -> dict[str, str]:
    """The id of each record of the kind of place that best fits the map."""
    found: dict[str, dict[str, str]] = {level: {} for level in PLACE_KINDS}
    sizes: Counter[str] = Counter()
    for cells in _rows(member, _GEOCODE + 1):
        if (level := cells[_LEVEL]) in found and cells[_COMPONENT] == "00":
            sizes[level] += 1
            if index.find(cells[_GEOCODE]) >= 0:
                found[level][cells[_PLACE_RECORD]] = cells[_GEOCODE]
    fit = {level: (len(found[level]), -sizes[level]) for level in found if found[level]}
    best = [level for level in fit if fit[level] == max(fit.values())]
    if len(best) != 1:
        kinds = " and ".join(PLACE_KINDS[level] for level in best)
        fault = f"its {kinds} fit the map equally well" if best else "no place has an id of the map"
        raise InvalidInput(
            f"In {_NAME}, {fault}. The map has ids like {name_some(index.unit_ids[:3])}. Check its "
            "state and its `id`, or download one kind of place as CSV from data.census.gov."
        )
    detail = f"From {_NAME}, the rows of {PLACE_KINDS[best[0]]} were read."
    notices.append(Notice("census_level_chosen", detail))
    return found[best[0]]


def _add_counts(member: Member, rows: dict[str, list[str]], width: int) -> list[str]:
    """Lengthen each of `rows`, and return the titles of the new cells."""
    tables = _TABLES.get(next(_rows(member, _FIRST_COUNT))[_SEGMENT], {})
    titles = [f"{name}{n:04}" for name, size in tables.items() for n in range(1, size + 1)]
    seen: dict[str, str] = {}
    for cells in _rows(member, _FIRST_COUNT):
        if cells[_RECORD] in rows:
            rows[cells[_RECORD]] += (seen.setdefault(n, n) for n in cells[-1].split("|"))
    if any(len(row) != width + len(titles) for row in rows.values()):
        raise _damaged(member)
    return titles


def _damaged(member: Member) -> InvalidInput:
    return InvalidInput(
        f"The file {member.name.name} of {_NAME} is cut short, or not in the form of 2020. "
        "Download the zip again."
    )
