"""A graph as stored bytes."""

from burstfront.maps import codecs
from tests.maps.files import IDS, read, town


def test_a_graph_survives_being_stored():
    graph = read(town()).graph
    columns = {n: codecs.unpack_column(codecs.pack_column(c)) for n, c in graph.columns.items()}
    stored = codecs.unpack_graph(codecs.pack_graph(graph), columns)
    assert codecs.graph_checksum(stored) == codecs.graph_checksum(graph)
    assert list(stored.columns["GEOID"].text) == stored.unit_ids == IDS
