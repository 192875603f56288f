"""Units that a plan leaves without a district: which labels mean that, and where the units go."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from burstfront.errors import InvalidInput, Notice, name_some
from burstfront.maps.graph import DualGraph
from burstfront.maps.numerals import is_missing

_NEVER_A_DISTRICT = re.compile(r"\d*Z{2,}|UN-?ASSIGNED|.*NOT (ASSIGNED|DEFINED)", re.I)
_ZERO = re.compile(r"0+")
_NEGATIVE_CODE = re.compile(r"-(1|9+)")
_PLACEHOLDER = re.compile(r"0+|9+[89]|X+|UN?|UNK(NOWN)?|WATER|\?+|\.", re.IGNORECASE)


def is_blank(label: str) -> bool:
    return is_missing(label) or bool(_NEVER_A_DISTRICT.fullmatch(label))


def may_mean_nothing(label: str) -> bool:
    """Whether programs write this label for a unit that has no district or region."""
    return is_blank(label) or any(p.fullmatch(label) for p in (_NEGATIVE_CODE, _PLACEHOLDER))


def placeholders(
    people: Mapping[str, float], districts: int | None, notices: list[Notice]
) -> set[str]:
    """The labels, such as 0 and -1, that stand for no district. `people` is by label."""
    if len(people) == districts or len(people) < 2:
        return set()
    negative = [label for label in people if re.fullmatch(r"-\d+", label)]
    found = set(negative) if all(map(_NEGATIVE_CODE.fullmatch, negative)) else set()
    empty = {label for label, count in people.items() if not count}
    found |= set(filter(_PLACEHOLDER.fullmatch, empty))
    typical = float(np.median(list(people.values())))
    doubtful = [
        label
        for label, count in people.items()
        if label not in found
        if not count or (_PLACEHOLDER.fullmatch(label) and count < typical / 4)
    ]
    if districts is not None:
        zero = set(filter(_ZERO.fullmatch, doubtful))
        options = (found, found | empty, found | empty | zero)
        found = next((each for each in options if len(people) - len(each) == districts), found)
    if found:
        detail = f"These labels were taken to mean no district: {name_some(sorted(found))}."
        notices.append(Notice("unassigned_label", detail))
    if doubtful := [label for label in doubtful if label not in found]:
        detail = (
            f"Few people have these labels, which were kept as districts: {name_some(doubtful)}. "
            "If they mean no district, give those units one."
        )
        notices.append(Notice("district_label_doubtful", detail))
    return found


def attach_unassigned(
    graph: DualGraph, assignment: NDArray[np.int16], regions: Sequence[NDArray[Any]]
) -> Notice:
    """Give each unit without a district that of a neighbour, in place.

    Each of `regions` numbers the units' counties or the like, with -1 for none. Districts spread
    first where that splits none of them, and along the longest borders first.
    """
    blank = np.flatnonzero(assignment < 0)
    lengths = np.ones(len(graph.edges)) if graph.shared_length is None else graph.shared_length
    longest_first = graph.edges[np.argsort(-lengths, kind="stable")]
    pairs = longest_first[(assignment[longest_first] < 0).any(axis=1)].tolist()
    fringe = nx.Graph(pairs)
    present = [_districts_by_region(region, assignment) for region in regions]

    def is_split(district: int, unit: int) -> bool:
        return any(
            district not in districts.get(region[unit], (district,))
            for region, districts in zip(regions, present, strict=True)
        )

    for may_split in (False, True):
        queue = [
            (one, other)
            for pair in pairs
            for one, other in (pair, pair[::-1])
            if assignment[one] >= 0
        ]
        for source, unit in queue:
            if assignment[unit] < 0 and (may_split or not is_split(assignment[source], unit)):
                assignment[unit] = assignment[source]
                queue.extend((unit, other) for other in fringe[unit])
                for region, districts in zip(regions, present, strict=True):
                    if region[unit] >= 0:
                        districts.setdefault(region[unit], set()).add(assignment[unit])
    names = name_some([graph.unit_ids[unit] for unit in blank.tolist()])
    detail = f"Empty units without a district joined that of a neighbour: {names}."
    return Notice("empty_units_attached", detail)


def refuse_inhabited(graph: DualGraph, blank: NDArray[np.bool_], labels: set[str]) -> None:
    units = np.flatnonzero(blank & (graph.population > 0)).tolist()
    if inhabited := [graph.unit_ids[unit] for unit in units]:
        note = f" The label {name_some(sorted(labels))} means no district." if labels else ""
        raise InvalidInput(
            "The plan gives no district to these units, where people live: "
            f"{name_some(inhabited)}. Assign each of them.{note}"
        )


def _districts_by_region(region: NDArray[Any], assignment: NDArray[Any]) -> dict[int, set[int]]:
    known = (region >= 0) & (assignment >= 0)
    districts: dict[int, set[int]] = {}
    for number, district in set(
        zip(region[known].tolist(), assignment[known].tolist(), strict=True)
    ):
        districts.setdefault(number, set()).add(district)
    return districts
