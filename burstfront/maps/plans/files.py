"""Plans in files: block assignments, as tables or JSON, and district outlines."""

from collections.abc import Callable
from itertools import zip_longest
from pathlib import Path

import numpy as np

from burstfront.errors import InvalidInput, Notice
from burstfront.maps.geometry.overlay import place_polygons
from burstfront.maps.geometry.polygons import Shapes
from burstfront.maps.graph import DualGraph
from burstfront.maps.limits import DEFAULT_LIMITS, Limits
from burstfront.maps.options import PlanOptions
from burstfront.maps.plans.blocks import blocks_named_in, labels_from_blocks
from burstfront.maps.plans.district_column import district_column, outline_labels
from burstfront.maps.plans.districtr import as_districtr_shows, shown_labels
from burstfront.maps.plans.labels import plan_from_assignment, plan_from_labels, refuse_divided
from burstfront.maps.plans.members import MemberRows, take_members_column, with_members_of_file
from burstfront.maps.plans.outlines import labels_from_outlines
from burstfront.maps.readers.archives import Member, unpacked
from burstfront.maps.readers.formats import has_outlines, layer_among
from burstfront.maps.readers.grids import Row
from burstfront.maps.readers.json_file import JsonFile
from burstfront.maps.readers.layer import Layer
from burstfront.maps.readers.tables import only_table, read_table
from burstfront.maps.readers.text import first_character
from burstfront.maps.tables.keyed import keyed_table
from burstfront.maps.tables.keys import MapKeys
from burstfront.plan import Plan

# A map's shapes, or None if it has none, and whether they are in degrees.
LoadShapes = Callable[[], tuple[Shapes | None, bool]]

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
    with unpacked(path, limits, options.encoding) as (members, scratch):
        if any(has_outlines(member, limits) for member in members):
            layer = layer_among(members, options.layer, scratch, limits, notices)
            labels, seats = _from_outlines(graph, layer, options, load_shapes, notices)
        elif first_character((member := only_table(members, options.layer)).head()) == "{":
            assignment, seats = _json_assignment(member, scratch, limits, notices)
            plan, found = plan_from_assignment(graph, assignment, districts)
            return with_members_of_file(plan, seats, found), notices + found
        else:
            keys = MapKeys(graph.unit_ids, id_column, graph.columns)
            grid = read_table(members, options.layer, keys, scratch, limits, notices)
            cells = zip_longest(*grid.rows) if graph.load_blocks else ()
            if blocks := blocks_named_in(graph, cells):
                keys = MapKeys(blocks.ids, "GEOID", {})
            table = keyed_table(grid, keys, options.table_id, "plan", notices)
            columns = dict(table.columns)
            counts = take_members_column(columns, options.column)
            name = district_column(columns, options.column, notices)
            refuse_divided(table.conflicts.get(name, ()))
            labels = as_districtr_shows(table.columns[name], table.id_title, notices)
            seats = zip(labels, counts, strict=False)
            if blocks:
                labels = labels_from_blocks(graph, blocks, labels, notices)
    plan, found = plan_from_labels(graph, labels, districts)
    return with_members_of_file(plan, seats, found), notices + found


def _from_outlines(
    graph: DualGraph,
    layer: Layer,
    options: PlanOptions,
    load_shapes: LoadShapes,
    notices: list[Notice],
) -> tuple[Row, MemberRows]:
    units, geographic = load_shapes()
    if units is None or layer.geometries is None:
        raise InvalidInput(
            "A plan of district outlines needs polygons in both the plan and the map, and one of "
            "them is a graph. Send a table of unit ids and districts."
        )
    columns = {name: list(column.text) for name, column in layer.columns.items()}
    if layer.own_ids:
        columns.setdefault("id", list(layer.own_ids))
    outlines = place_polygons(layer.geometries, options.crs, layer.crs, geographic, notices)
    # A point that places a district's label is no district.
    drawn = np.flatnonzero(~layer.without_area()).tolist()
    if not drawn:
        raise InvalidInput("The plan has no polygons. Send the outlines of the districts.")
    columns = {name: [cells[row] for row in drawn] for name, cells in columns.items()}
    counts = take_members_column(columns, options.column)
    labels = outline_labels(columns, len(drawn), options.column, notices)
    by_unit = labels_from_outlines(graph, units, outlines[drawn], labels, notices)
    return by_unit, zip(labels, counts, strict=False)


def _json_assignment(
    member: Member, scratch: Path, limits: Limits, notices: list[Notice]
) -> tuple[dict[str, object], MemberRows]:
    """A bare mapping; Districtr's plans, which may hold each district in a list; and our own."""
    document = JsonFile.holding("plan", member, scratch, limits, notices)
    limits.check("units", document.count("plan", b":") - _OTHER_MEMBERS)
    plan = document.get("plan")
    if isinstance(inner := plan.get("plan"), dict) and "assignment" in inner:
        plan = inner  # As Districtr's server answers for a shared plan.
    assignment = plan.get("assignment", plan)
    if not isinstance(assignment, dict) or any(isinstance(v, dict) for v in assignment.values()):
        raise InvalidInput("A plan in JSON needs an object 'assignment', from unit id to district.")
    refuse_divided([u for u, value in assignment.items() if isinstance(value, list) and value[1:]])
    labels = [*assignment.values()]
    rows = plan.get("districts")
    figures = [row for row in rows if isinstance(row, dict)] if isinstance(rows, list) else []
    seats = [(row.get("district"), row.get("members")) for row in figures]
    return dict(zip(assignment, shown_labels(plan, labels, notices), strict=True)), seats
