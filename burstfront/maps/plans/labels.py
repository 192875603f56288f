"""Plans from a column, or from the ids and labels that a user sends."""

import re
from collections.abc import Iterable, Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from burstfront.errors import InvalidInput, Notice, name_some
from burstfront.maps.columns import as_label, column_from_values, find_column
from burstfront.maps.graph import Column, DualGraph
from burstfront.maps.ids import IdIndex
from burstfront.maps.numerals import is_missing, number_label, parse_number
from burstfront.plan import MAX_DISTRICTS, Label, Plan

_UNASSIGNED = re.compile(r"Z{2,}|UNASSIGNED", re.IGNORECASE)
_PLAIN_INTEGER = re.compile(r"0|-?[1-9]\d{0,14}", re.ASCII)
# Whole numbers as a spreadsheet or an East Asian keyboard may spell them.
_RESPELT_INTEGER = re.compile(r"(0|[1-9][0-9]*)[.,]0+|[0-9.,]+[eE]\+[0-9]+|[\uff10-\uff19]+")


def plan_from_column(graph: DualGraph, name: str) -> tuple[Plan, list[Notice]]:
    return _plan_from_labels(graph, list(graph.columns[find_column(graph.columns, name)].text))


def plan_from_assignment(
    graph: DualGraph, assignment: Mapping[str, object]
) -> tuple[Plan, list[Notice]]:
    ids = [as_label(unit_id) for unit_id in assignment]
    return plan_from_rows(graph, ids, [as_label(label) for label in assignment.values()])


def plan_from_rows(
    graph: DualGraph, ids: Sequence[str | None], districts: Sequence[str | None]
) -> tuple[Plan, list[Notice]]:
    units, notices = IdIndex(graph.unit_ids).match(ids, "plan")
    labels: dict[int, str | None] = {}
    torn = {
        graph.unit_ids[unit]: None
        for unit, label in zip(units.tolist(), districts, strict=True)
        if unit >= 0 and labels.setdefault(unit, label) != label
    }
    if torn:
        raise InvalidInput(
            f"The plan puts these units in more than one district: {name_some(list(torn))}. "
            "Keep one row for each unit."
        )
    plan, attached = _plan_from_labels(graph, list(map(labels.get, range(len(graph.unit_ids)))))
    return plan, notices + attached


def plan_column(plan: Plan) -> Column:
    return column_from_values([plan.labels[district] for district in plan.assignment.tolist()])


def _plan_from_labels(graph: DualGraph, text: Sequence[str | None]) -> tuple[Plan, list[Notice]]:
    spelling = {
        raw: _plain_label(raw)
        for raw in set(text)
        if raw is not None and not is_missing(raw) and not _UNASSIGNED.fullmatch(raw)
    }
    labels = _ordered_labels(spelling.values())
    if not 0 < len(labels) <= MAX_DISTRICTS:
        raise InvalidInput(
            f"The plan has {len(labels):,} districts, but must have from 1 to {MAX_DISTRICTS:,}. "
            "Check that the column holds district labels."
        )
    position = {str(label): index for index, label in enumerate(labels)}
    district: dict[str | None, int] = {raw: position[label] for raw, label in spelling.items()}
    assignment = np.array([district.get(raw, -1) for raw in text], np.int16)
    notices = _attach_unassigned(graph, assignment)
    return Plan(labels, assignment), notices


def _plain_label(raw: str) -> str:
    number = parse_number(raw.replace(",", ".")) if _RESPELT_INTEGER.fullmatch(raw) else None
    return raw if number is None else number_label(number) or raw


def _ordered_labels(text: Iterable[str]) -> tuple[Label, ...]:
    distinct = set(text)
    if all(map(_PLAIN_INTEGER.fullmatch, distinct)):
        return tuple(sorted(map(int, distinct)))
    # Padding the digits puts "D2" before "D10".
    return tuple(sorted(distinct, key=lambda t: (re.sub(r"\d+", lambda m: m[0].zfill(20), t), t)))


def _attach_unassigned(graph: DualGraph, assignment: NDArray[np.int16]) -> list[Notice]:
    """Give each empty unit without a district that of a neighbour, in place."""
    blank = np.flatnonzero(assignment < 0)
    if not len(blank):
        return []
    inhabited = [graph.unit_ids[unit] for unit in blank[graph.population[blank] > 0]]
    if inhabited:
        raise InvalidInput(
            f"The plan gives no district to these units, where people live: "
            f"{name_some(inhabited)}. Assign each of them."
        )
    lengths = np.ones(len(graph.edges)) if graph.shared_length is None else graph.shared_length
    longest_first = graph.edges[np.argsort(-lengths, kind="stable")]
    pairs = longest_first[(assignment[longest_first] < 0).any(axis=1)].tolist()
    neighbours: dict[int, list[int]] = {}
    queue = []
    for first, second in pairs:
        for unit, other in ((first, second), (second, first)):
            neighbours.setdefault(unit, []).append(other)
            if assignment[unit] >= 0:
                queue.append((unit, other))
    for source, unit in queue:
        if assignment[unit] < 0:
            assignment[unit] = assignment[source]
            queue.extend((unit, other) for other in neighbours[unit])
    names = name_some([graph.unit_ids[unit] for unit in blank.tolist()])
    detail = f"Empty units without a district joined that of a neighbour: {names}."
    return [Notice("empty_units_attached", detail)]
