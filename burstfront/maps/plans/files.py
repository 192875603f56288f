"""Block assignment files, as Dave's Redistricting, Districtr and the Census Bureau write them."""

import re
from pathlib import Path

from burstfront.errors import InvalidInput, Notice, name_some
from burstfront.maps.graph import DualGraph
from burstfront.maps.ids import IdIndex
from burstfront.maps.limits import DEFAULT_LIMITS, Limits
from burstfront.maps.plans.labels import plan_from_assignment, plan_from_rows
from burstfront.maps.readers.archives import unpacked
from burstfront.maps.readers.json_file import JsonFile
from burstfront.maps.readers.tables import Row, only_table, read_grid
from burstfront.maps.readers.text import first_character
from burstfront.maps.tables.keyed import KeyedTable, keyed_table
from burstfront.plan import Plan

# From the surest name of a district column to the loosest.
_DISTRICT_NAMES = (
    r"district|assignment",
    r".*(district|assign).*|(cd|sld[ul]|hd|sd)\d*(fp|st)?\d*|dist|ward|zone|plan",
)
# Room for a plan's scores and its districts' figures beside the units of a map at the limit.
_OTHER_MEMBERS = 100_000


def read_plan(
    graph: DualGraph, path: Path, limits: Limits = DEFAULT_LIMITS
) -> tuple[Plan, list[Notice]]:
    notices: list[Notice] = []
    with unpacked(path, limits) as (members, scratch):
        member = only_table(members)
        if first_character(member.head()) == "{":
            document = JsonFile.holding("plan", member.path, scratch, limits, notices)
            plan, found = plan_from_assignment(graph, _json_assignment(document, limits))
        else:
            index = IdIndex(graph.unit_ids)
            rows = read_grid(member, index, scratch, limits, notices).rows
            table = keyed_table(rows, index, "plan", notices)
            index.match(table.ids, "plan")  # Foreign ids are the first thing to report.
            plan, found = plan_from_rows(graph, table.ids, _districts(table, notices))
    return plan, notices + found


def _json_assignment(document: JsonFile, limits: Limits) -> dict[str, object]:
    """A bare mapping; Districtr's plans, which may hold each district in a list; and our own."""
    limits.check("units", document.count("plan", b":") - _OTHER_MEMBERS)
    plan = document.get("plan")
    assignment = plan.get("assignment", plan)
    if not isinstance(assignment, dict) or any(isinstance(v, dict) for v in assignment.values()):
        raise InvalidInput("A plan in JSON needs an object 'assignment', from unit id to district.")
    if shared := [
        unit for unit, value in assignment.items() if isinstance(value, list) and value[1:]
    ]:
        raise InvalidInput(
            f"The plan puts these units in more than one district: {name_some(shared)}. "
            "Give each unit one."
        )
    return {
        unit: next(iter(value), None) if isinstance(value, list) else value
        for unit, value in assignment.items()
    }


def _districts(table: KeyedTable, notices: list[Notice]) -> Row:
    names = [name for name, cells in table.columns.items() if any(cells)]
    if len(names) == 1:
        return table.columns[names[0]]
    for pattern in _DISTRICT_NAMES:
        matches = [name for name in names if re.fullmatch(pattern, name, re.IGNORECASE)]
        if len(matches) == 1:
            detail = f"Of the plan's columns, '{matches[0]}' was taken for the districts."
            notices.append(Notice("district_column_guessed", detail))
            return table.columns[matches[0]]
    raise InvalidInput(
        f"It is unclear which column holds the districts: {name_some(names) or 'none has values'}. "
        "Name that column 'District', or leave out the others."
    )
