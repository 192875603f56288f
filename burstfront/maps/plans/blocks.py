"""A plan in block ids, read through a map's layer of blocks."""

from collections.abc import Iterable, Sequence

import numpy as np
from scipy.sparse import coo_array

from burstfront.errors import Notice, name_some
from burstfront.maps.graph import Blocks, DualGraph
from burstfront.maps.ids import IdIndex
from burstfront.maps.plans.unassigned import is_blank


def blocks_named_in(graph: DualGraph, columns: Iterable[Iterable[str | None]]) -> Blocks | None:
    """The map's blocks, if one of a file's columns names more blocks than any names units."""
    if graph.load_blocks is None:
        return None
    distinct = [set(column) for column in columns]
    most_units = _most_named(graph.unit_ids, distinct)
    # A state has up to 700,000 blocks, which a plan of units must not have to look through.
    if not (longer := [each for each in distinct if len(each) > most_units]):
        return None
    blocks = graph.load_blocks()
    return blocks if _most_named(blocks.ids, longer) > most_units else None


def _most_named(ids: Sequence[str], columns: list[set[str | None]]) -> int:
    index = IdIndex(ids)
    return max((len(set(map(index.find, each)) - {-1}) for each in columns), default=0)


def labels_from_blocks(
    graph: DualGraph, blocks: Blocks, labels: Sequence[str | None], notices: list[Notice]
) -> list[str | None]:
    """Each unit joins the district with most of its people, if they are known, or of its blocks."""
    names = sorted(label for label in set(labels) if label and not is_blank(label))
    number: dict[str | None, int] = {name: place for place, name in enumerate(names)}
    district = np.array([number.get(label, -1) for label in labels])
    is_given, units = district >= 0, len(graph.unit_ids)
    people = np.ones(len(district)) if blocks.people is None else blocks.people
    # In a unit where nobody lives, the number of blocks decides.
    weight = (people + 1e-9)[is_given]
    place = blocks.unit[is_given], district[is_given]
    table = coo_array((weight, place), shape=(units, max(len(names), 1))).tocsr()
    chosen, districts = np.asarray(table.argmax(axis=1)).ravel(), np.diff(table.indptr)

    def ids(which: np.ndarray) -> list[str]:
        return [graph.unit_ids[unit] for unit in which.tolist()]

    if len(divided := np.flatnonzero(districts > 1)):
        elsewhere = 1 - table.max(axis=1).toarray()[divided] / table.sum(axis=1)[divided]
        moved = elsewhere * graph.population[divided]
        worst_first = ids(divided[np.argsort(-moved, kind="stable")])
        by = "blocks" if blocks.people is None else "people"
        detail = (
            f"The plan's blocks divide these units, the worst first: "
            f"{name_some(worst_first)}. Each joined the district with "
            f"most of its {by}, so about {moved.sum():,.0f} people are counted in another district "
            "than the file gives them. The scores may differ from the plan's own."
        )
        notices.append(Notice("units_divided", detail, worst_first))
    lacking = np.unique(blocks.unit[~is_given & (people > 0)])
    if len(lacking := lacking[districts[lacking] > 0]):
        detail = "Some blocks of these units have no district, and follow the rest"
        notices.append(
            Notice("blocks_unassigned", f"{detail}: {name_some(ids(lacking))}.", ids(lacking))
        )
    if unused := [names[each] for each in np.setdiff1d(range(len(names)), chosen[districts > 0])]:
        detail = f"These districts got no unit, and were left out: {name_some(unused)}."
        notices.append(Notice("districts_without_units", detail))
    return [names[each] if count else None for each, count in zip(chosen, districts, strict=True)]
