"""Changes to edges."""

import pytest

from burstfront.maps import codecs
from burstfront.maps.connectivity.edits import edit_edges
from tests.maps.files import EDGES, IDS, SIDE, read, refusal, town


def test_a_removed_border_stays_in_the_perimeter_and_the_old_graph_is_untouched():
    graph = read(town()).graph
    before = codecs.graph_checksum(graph)
    edited = edit_edges(graph, add=[(IDS[0], IDS[11]), (IDS[1], IDS[2])], remove=[IDS[:2]])
    assert len(edited.edges) == EDGES and [0, 11] in edited.edges.tolist()
    assert (edited.outer_length - graph.outer_length)[:3] == pytest.approx([SIDE, SIDE, 0], 1e-3)
    assert codecs.graph_checksum(graph) == before != codecs.graph_checksum(edited)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"add": [(IDS[0], "nowhere")]}, "nowhere"),
        ({"add": [(IDS[0], IDS[0])]}, "two different"),
        ({"remove": [(IDS[0], IDS[11])]}, "no such edges"),
        ({"remove": [IDS[:2], (IDS[0], IDS[4])]}, f"rest of the map: {IDS[0]}."),
    ],
)
def test_an_impossible_change_is_refused(changes, words):
    assert words in refusal(edit_edges, read(town()).graph, **changes)
