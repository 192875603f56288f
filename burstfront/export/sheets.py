"""CSV for spreadsheets and for other redistricting tools."""

import csv
import io
import math
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain, islice
from typing import Any

from burstfront.maps.columns import distinct_names
from burstfront.maps.graph import DualGraph
from burstfront.maps.numerals import json_number
from burstfront.plan import Plan

_ROWS_AT_ONCE = 10_000
# A plain negative number is no formula. Text that already has apostrophes in front gets one more,
# so that reading the file back can take exactly one away.
_FORMULA = re.compile(r"(?!-\d+(\.\d+)?\Z)('*[=+\-@]|[\t\r])", re.ASCII)


def assignment_csv(graph: DualGraph, plan: Plan, id_column: str = "GEOID") -> Iterator[bytes]:
    labels = [_as_text(str(label)) for label in plan.labels]
    districts = map(labels.__getitem__, plan.assignment.tolist())
    return _csv([id_column, "District"], zip(map(_as_text, graph.unit_ids), districts, strict=True))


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
