"""Plans from a column, or from the ids and labels that a user sends."""

import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from burstfront.errors import InvalidInput, Notice, name_some
from burstfront.maps.columns import as_label, column_from_values, find_column
from burstfront.maps.graph import Column, DualGraph
from burstfront.maps.ids import IdIndex, look_alike, natural_order
from burstfront.maps.numerals import number_label, parse_number
from burstfront.maps.plans import unassigned
from burstfront.maps.plans.blocks import blocks_named_in, labels_from_blocks
from burstfront.plan import MAX_DISTRICTS, Label, Plan

Regions = Sequence[NDArray[Any]]

_PLAIN_INTEGER = re.compile(r"0|-?[1-9]\d{0,14}", re.ASCII)
# Whole numbers as a spreadsheet or an East Asian keyboard may spell them.
_RESPELT_INTEGER = re.compile(r"(0|-?[1-9][0-9]*)[.,]0+|[0-9.,]+[eE]\+[0-9]+|[\uff10-\uff19]+")


def plan_from_column(
    graph: DualGraph, name: str, districts: int | None = None, regions: Regions = ()
) -> tuple[Plan, list[Notice]]:
    labels = list(graph.columns[find_column(graph.columns, name)].text)
    return plan_from_labels(graph, labels, districts, regions)


def plan_from_assignment(
    graph: DualGraph,
    assignment: Mapping[str, object],
    districts: int | None = None,
    regions: Regions = (),
) -> tuple[Plan, list[Notice]]:
    keys = list(map(as_label, assignment))
    blocks = blocks_named_in(graph, [keys])
    ids = blocks.ids if blocks else graph.unit_ids
    units, notices = IdIndex(ids).match(keys, "plan")
    is_by_row = len(keys) == len(graph.unit_ids) and (units < 0).any()
    if is_by_row and set(keys) == set(map(str, range(len(keys)))):
        raise InvalidInput(
            "The plan's keys count rows from 0, as a graph's nodes or a frame's index do, and the "
            f"map's ids are like {name_some(graph.unit_ids[:3])}. Give the districts by those ids."
        )
    given: dict[int, str | None] = {}
    pairs = zip(units.tolist(), map(as_label, assignment.values()), strict=True)
    refuse_divided([ids[u] for u, label in pairs if u >= 0 and given.setdefault(u, label) != label])
    labels = list(map(given.get, range(len(ids))))
    if blocks:
        labels = labels_from_blocks(graph, blocks, labels, notices)
    plan, found = plan_from_labels(graph, labels, districts, regions)
    return plan, notices + found


def refuse_divided(unit_ids: Collection[str]) -> None:
    if unit_ids:
        raise InvalidInput(
            "The plan puts these units in more than one district: "
            f"{name_some(list(dict.fromkeys(unit_ids)))}. Give each unit one."
        )


def plan_labels(plan: Plan) -> list[Label | None]:
    """Each unit's district as it was given, so None for a unit that was left unassigned."""
    labels = np.array(plan.labels, object)[plan.assignment]
    labels[list(plan.unassigned)] = None
    return labels.tolist()


def plan_column(plan: Plan) -> Column:
    return column_from_values(plan_labels(plan))


def plan_from_labels(
    graph: DualGraph,
    text: Sequence[str | None],
    districts: int | None = None,
    regions: Regions = (),
) -> tuple[Plan, list[Notice]]:
    """`text` is each unit's label.

    `districts`, if the request states it, helps to tell a label such as 0 from a district.
    Unassigned units join districts so as not to split the `regions`.
    """
    notices: list[Notice] = []
    written = [str(raw) for raw in set(text) if raw and not unassigned.is_blank(raw)]
    spelling = {raw: plain_label(raw) for raw in written}
    if alike := look_alike(spelling.values()):
        detail = f"These labels were kept as different districts: {name_some(alike)}."
        notices.append(Notice("district_label_doubtful", detail))
    people = dict.fromkeys(sorted(spelling.values()), 0.0)
    for raw, count in zip(text, graph.population.tolist(), strict=True):
        if raw in spelling:
            people[spelling[raw]] += count
    placeholders = unassigned.placeholders(people, districts, notices)
    labels = _ordered_labels(people.keys() - placeholders)
    if not 0 < len(labels) <= MAX_DISTRICTS:
        raise InvalidInput(
            f"The plan has {len(labels):,} districts, but must have from 1 to {MAX_DISTRICTS:,}. "
            "Check that the column holds district labels."
        )
    position = {str(label): index for index, label in enumerate(labels)}
    district = {raw: position.get(label, -1) for raw, label in spelling.items()}
    assignment = np.array([district.get(raw or "", -1) for raw in text], np.int16)
    if blank := tuple(np.flatnonzero(assignment < 0).tolist()):
        unassigned.refuse_inhabited(graph, assignment < 0, placeholders)
        notices.append(unassigned.attach_unassigned(graph, assignment, regions))
    return Plan(labels, assignment, blank), notices


def plain_label(raw: str) -> str:
    number = parse_number(raw.replace(",", ".")) if _RESPELT_INTEGER.fullmatch(raw) else None
    return raw if number is None else number_label(number) or raw


def _ordered_labels(text: Iterable[str]) -> tuple[Label, ...]:
    distinct = set(text)
    if all(map(_PLAIN_INTEGER.fullmatch, distinct)):
        return tuple(sorted(map(int, distinct)))
    return tuple(sorted(distinct, key=natural_order))
