"""Plans in files: block assignments, as tables or JSON, and district outlines."""

import re
from collections.abc import Callable, Mapping
from pathlib import Path

from burstfront.errors import InvalidInput, Notice, name_some
from burstfront.maps.columns import find_column
from burstfront.maps.geometry.polygons import Shapes
from burstfront.maps.graph import DualGraph
from burstfront.maps.limits import DEFAULT_LIMITS, Limits
from burstfront.maps.options import PlanOptions
from burstfront.maps.plans.labels import plan_from_assignment, plan_from_labels, refuse_divided
from burstfront.maps.plans.outlines import labels_from_outlines, place_outlines
from burstfront.maps.readers.archives import Member, unpacked
from burstfront.maps.readers.formats import has_outlines, layer_among
from burstfront.maps.readers.grids import Row
from burstfront.maps.readers.json_file import JsonFile
from burstfront.maps.readers.layer import Layer
from burstfront.maps.readers.tables import only_table, read_grid
from burstfront.maps.readers.text import first_character
from burstfront.maps.tables.id_column import COUNTER_TITLE
from burstfront.maps.tables.keyed import keyed_table
from burstfront.maps.tables.keys import MapKeys
from burstfront.plan import Plan

# A map's shapes, or None if it has none, and whether they are in degrees.
LoadShapes = Callable[[], tuple[Shapes | None, bool]]

# From the surest name of a district column to the loosest.
_DISTRICT_NAMES = (
    r"district|assignment",
    r".*(district|assign).*|(cd|sld[ul]|hd|sd)\d*(fp|st)?\d*|dist|ward|zone|plan",
)
# Outlines may also go by any name, since each row is a district.
_OUTLINE_NAMES = (*_DISTRICT_NAMES, r"dist\w*", r"name(lsad)?\d*|label", r"(geo)?id\d*|code|number")
# Room for a plan's scores and its districts' figures beside the units of a map at the limit.
_OTHER_MEMBERS = 100_000
_NO_OPTIONS = PlanOptions()


def read_plan(
    graph: DualGraph,
    path: Path,
    limits: Limits = DEFAULT_LIMITS,
    options: PlanOptions = _NO_OPTIONS,
    *,
    id_column: str | None = None,
    load_shapes: LoadShapes = lambda: (None, False),
    districts: int | None = None,
) -> tuple[Plan, list[Notice]]:
    notices: list[Notice] = []
    with unpacked(path, limits) as (members, scratch):
        if any(has_outlines(member, limits) for member in members):
            layer = layer_among(members, options.layer, scratch, limits, notices)
            labels = _from_outlines(graph, layer, options, load_shapes, notices)
        elif first_character((member := only_table(members, options.layer)).head()) == "{":
            assignment = _json_assignment(member, scratch, limits, notices)
            plan, found = plan_from_assignment(graph, assignment, districts)
            return plan, notices + found
        else:
            keys = MapKeys(graph.unit_ids, id_column, graph.columns)
            grid = read_grid(member, keys, scratch, limits, notices)
            table = keyed_table(grid, keys, options.table_id, "plan", notices)
            name = _district_column(table.columns, options.column, notices)
            refuse_divided(table.conflicts.get(name, ()))
            labels = table.columns[name]
    plan, found = plan_from_labels(graph, labels, districts)
    return plan, notices + found


def _from_outlines(
    graph: DualGraph,
    layer: Layer,
    options: PlanOptions,
    load_shapes: LoadShapes,
    notices: list[Notice],
) -> Row:
    units, geographic = load_shapes()
    if units is None or layer.geometries is None:
        raise InvalidInput(
            "A plan of district outlines needs polygons in both the plan and the map, and one of "
            "them is a graph. Send a table of unit ids and districts."
        )
    columns = {name: list(column.text) for name, column in layer.columns.items()}
    if layer.own_ids:
        columns.setdefault("id", list(layer.own_ids))
    outlines = place_outlines(layer, options.crs, geographic, notices)
    labels = _outline_labels(columns, layer.count, options.column, notices)
    return labels_from_outlines(graph, units, outlines, labels, notices)


def _json_assignment(
    member: Member, scratch: Path, limits: Limits, notices: list[Notice]
) -> dict[str, object]:
    """A bare mapping; Districtr's plans, which may hold each district in a list; and our own."""
    document = JsonFile.holding("plan", member.path, scratch, limits, notices)
    limits.check("units", document.count("plan", b":") - _OTHER_MEMBERS)
    plan = document.get("plan")
    assignment = plan.get("assignment", plan)
    if not isinstance(assignment, dict) or any(isinstance(v, dict) for v in assignment.values()):
        raise InvalidInput("A plan in JSON needs an object 'assignment', from unit id to district.")
    refuse_divided([u for u, value in assignment.items() if isinstance(value, list) and value[1:]])
    return {
        unit: next(iter(value), None) if isinstance(value, list) else value
        for unit, value in assignment.items()
    }


def _district_column(columns: Mapping[str, Row], wanted: str | None, notices: list[Notice]) -> str:
    if wanted is not None:
        return find_column(columns, wanted, "plan")
    names = [name for name, cells in columns.items() if any(cells)]
    names = [name for name in names if not COUNTER_TITLE.fullmatch(name)] or names
    if len(names) == 1:
        return names[0]
    for pattern in _DISTRICT_NAMES:
        matches = [name for name in names if re.fullmatch(pattern, name, re.IGNORECASE)]
        if len(matches) == 1:
            return _guessed(matches[0], notices)
    raise _unclear(names)


def _outline_labels(
    columns: Mapping[str, Row], count: int, wanted: str | None, notices: list[Notice]
) -> Row:
    if wanted is not None:
        return columns[find_column(columns, wanted, "plan")]
    # A column with one value throughout, such as the plan's name, does not tell districts apart.
    names = [name for name, cells in columns.items() if len(set(cells)) > 1 or count == 1]
    for pattern in _OUTLINE_NAMES:
        matches = [name for name in names if re.fullmatch(pattern, name, re.IGNORECASE)]
        if len({_grouping(columns[name]) for name in matches}) > 1:
            raise _unclear(matches)
        if matches:
            return columns[matches[0] if len(columns) == 1 else _guessed(matches[0], notices)]
    if len(names) == 1:
        return columns[_guessed(names[0], notices)]
    if any(len(set(columns[name])) < count for name in names):
        raise _unclear(names)
    detail = "Each outline is one district, numbered from 1. Set `column` to label them."
    notices.append(Notice("district_column_guessed", detail))
    return [str(number) for number in range(1, count + 1)]


def _grouping(cells: Row) -> tuple[int, ...]:
    numbers: dict[str | None, int] = {}
    return tuple(numbers.setdefault(cell, len(numbers)) for cell in cells)


def _guessed(name: str, notices: list[Notice]) -> str:
    detail = f"The plan's column '{name}' was taken for the districts. Set `column` for another."
    notices.append(Notice("district_column_guessed", detail))
    return name


def _unclear(names: list[str]) -> InvalidInput:
    return InvalidInput(
        f"It is unclear which column holds the districts: {name_some(names) or 'none has values'}. "
        "Set `column` to the right one."
    )
