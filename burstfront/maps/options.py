"""What a user says about a map file, a table or a plan file."""

from dataclasses import dataclass
from typing import Literal

from burstfront.maps.numerals import DecimalMark


@dataclass(frozen=True)
class MapOptions:
    """`layer` names a sheet of the table if it names no layer of the map."""

    population: str
    id: str | None = None
    crs: str | None = None
    layer: str | None = None
    adjacency: Literal["rook", "queen"] = "rook"
    islands: Literal["link", "refuse"] = "link"
    dissolve: bool = False
    sum_columns: str | None = None
    table_id: str | None = None
    decimal: DecimalMark | None = None
    encoding: str | None = None
    rows: Literal["sum"] | None = None
    pivot: str | None = None


@dataclass(frozen=True)
class TableOptions:
    """Without `replace`, a unit that has no row keeps its values in the columns that exist."""

    table_id: str | None = None
    decimal: DecimalMark | None = None
    layer: str | None = None
    encoding: str | None = None
    rows: Literal["sum"] | None = None
    pivot: str | None = None
    replace: bool = False


@dataclass(frozen=True)
class PlanOptions:
    """`column` holds the districts. `crs` is for a plan of outlines."""

    table_id: str | None = None
    column: str | None = None
    layer: str | None = None
    crs: str | None = None
    encoding: str | None = None
