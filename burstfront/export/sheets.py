"""CSV for spreadsheets and for other redistricting tools."""

import csv
import io
import math
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain, islice
from typing import Any, Literal, get_args

from burstfront.errors import InvalidRequest
from burstfront.maps.census import are_block_ids
from burstfront.maps.columns import distinct_names
from burstfront.maps.graph import DualGraph
from burstfront.maps.numerals import json_number
from burstfront.plan import Plan

Level = Literal["units", "blocks"]

_ROWS_AT_ONCE = 10_000
# A plain negative number is no formula. Text that already has apostrophes in front gets one more,
# so that reading the file back can take exactly one away.
_FORMULA = re.compile(r"(?!-\d+(\.\d+)?\Z)('*[=+\-@]|[\t\r])", re.ASCII)


def assignment_csv(
    graph: DualGraph, plan: Plan, id_column: str = "GEOID", level: Level = "units"
) -> Iterator[bytes]:
    check_level(graph, level)
    ids, assignment = graph.unit_ids, plan.assignment
    if level == "blocks" and graph.load_blocks:
        blocks = graph.load_blocks()
        ids, assignment = blocks.ids, assignment[blocks.unit]
    id_column = "GEOID" if level == "blocks" else id_column
    labels = [_as_text(str(label)) for label in plan.labels]
    columns = {"District": labels, **({"Members": plan.members} if plan.members else {})}
    cells = (map(each.__getitem__, assignment.tolist()) for each in columns.values())
    return _csv([id_column, *columns], zip(map(_as_text, ids), *cells, strict=True))


def check_level(graph: DualGraph, level: Level | None) -> None:
    if level not in (None, *get_args(Level)):
        raise InvalidRequest.at("/level", f"`level` is 'units' or 'blocks', not {level!r}.")
    if level == "blocks" and not (graph.load_blocks or are_block_ids(graph.unit_ids)):
        raise InvalidRequest.at(
            "/level",
            "The map has no layer of blocks. Add a layer with `as` `blocks`, or leave `level` out "
            "for a file of the map's own units.",
        )


def scores_csv(frontier: Mapping[str, Any]) -> Iterator[bytes]:
    """A frontier document's scores and measures. A name that is taken gets a number."""
    scores = [objective["name"] for objective in frontier["objectives"]]
    measures = [measure["name"] for measure in frontier["measures"]]

    def cells(values: Mapping[str, float], names: list[str]) -> list[float | None]:
        return [json_number(float(values.get(name, math.nan))) for name in names]

    rows = (
        [plan["id"], *cells(plan["scores"], scores), *cells(plan["measures"], measures)]
        for plan in frontier["plans"]
    )
    return _csv(["plan", *scores, *distinct_names(measures, taken=["plan", *scores])], rows)


def _as_text(text: str) -> str:
    """Keep a spreadsheet from running the text as a formula."""
    return f"'{text}" if _FORMULA.match(text) else text


def _csv(header: Sequence[str], rows: Iterable[Sequence[object]]) -> Iterator[bytes]:
    lines = chain([list(map(_as_text, header))], rows)
    while batch := list(islice(lines, _ROWS_AT_ONCE)):
        text = io.StringIO()
        csv.writer(text).writerows(batch)
        yield text.getvalue().encode()
