"""Islands, and units in several parts."""

import pytest

from burstfront.maps.connectivity.pieces import districts_in_pieces, pieces_notice
from burstfront.maps.plans import plan_from_assignment
from tests.maps.files import (
    borders,
    read,
    refusal,
    square,
    units,
    warnings_of,
)


def test_each_island_is_linked_to_its_nearest_unit():
    frame = units([square(0, 0), square(1, 0), square(2, 0), square(5, 0), square(-1.5, 0)])
    found = read(frame)
    links = {(link.unit, link.neighbour): link.distance for link in found.links}
    assert links == pytest.approx({("d", "c"): 2_000, ("e", "a"): 500}, rel=1e-3)
    assert "e to a, d to c" in warnings_of(found)["islands_linked"]
    assert borders(found)["c", "d"] == 0
    assert "largest: d, e." in refusal(read, frame, islands="refuse")


def test_a_unit_in_parts_is_accepted_and_plans_that_strand_a_part_are_named():
    found = read(units([square(0, 0) | square(3, 0), square(1, 0), square(2, 0), square(0, 1)]))
    assert ": a." in warnings_of(found)["units_in_several_parts"]
    whole, stranded = (
        plan_from_assignment(found.graph, dict(zip("abcd", labels, strict=True)))[0]
        for labels in ("XXXY", "XYYX")
    )
    assert districts_in_pieces(found.graph, stranded) == ["X"]
    notice = pieces_notice(found.graph, [("whole", whole), ("stranded", stranded)])
    assert "1 of 2 plans: stranded." in notice.detail
    assert pieces_notice(found.graph, [("whole", whole)]) is None
