"""NetworkX and GerryChain graphs in memory. They are only read, never changed."""

import json
import math
from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import shapely

from burstfront.io.values import plain
from burstfront.maps.geometry.polygons import Shapes, valid_multipolygons

Attributes = Mapping[Any, Any]


@dataclass(frozen=True)
class MemoryGraph:
    nodes: dict[Hashable, Attributes]
    edges: list[tuple[Hashable, Hashable, Attributes]]
    crs: object = None

    @classmethod
    def of(cls, graph: Any) -> "MemoryGraph | None":
        """None for what is no graph."""
        if hasattr(graph, "is_rx_graph"):  # GerryChain 1 wraps NetworkX's graph or rustworkx's.
            if graph.is_rx_graph():
                return cls._of_rustworkx(graph)
            graph = graph.get_nx_graph()
        if not hasattr(graph, "is_multigraph"):
            return None
        crs = dict(graph.graph).get("crs")
        return cls(dict(graph.nodes(data=True)), list(graph.edges(data=True)), crs)

    @classmethod
    def _of_rustworkx(cls, graph: Any) -> "MemoryGraph":
        """GerryChain's own conversion reorders the nodes, on which a search's path depends."""
        inner, node = graph.get_rx_graph(), graph.original_nx_node_id_for_internal_node_id
        return cls(
            {node(index): inner[index] for index in inner.node_indices()},
            [(node(one), node(other), data) for one, other, data in inner.weighted_edge_list()],
        )

    def write(self, path: Path, id_column: str | None) -> None:
        """As the file that would be uploaded, so that one reader decides what it all means."""
        # In that file `id` is the node itself, unless the caller names an attribute `id`.
        ids = {
            node: data.get("id", node) if id_column == "id" else node
            for node, data in self.nodes.items()
        }
        nodes = [_json_object({**data, "id": ids[node]}) for node, data in self.nodes.items()]
        links = [
            _json_object(
                {"source": ids[one], "target": ids[other], "shared_perim": data.get("shared_perim")}
            )
            for one, other, data in self.edges
        ]
        path.write_text(json.dumps({"nodes": nodes, "links": links}, default=str))

    def shapes(self) -> Shapes | None:
        """The polygons that GerryChain keeps on the nodes of a graph that it built from them."""
        found = [data.get("geometry") for data in self.nodes.values()]
        if not all(isinstance(each, shapely.Geometry) for each in found):
            return None
        shapes = valid_multipolygons(np.array(found, object))[0]
        return None if shapely.is_empty(shapes).any() else shapes


def _json_object(attributes: Attributes) -> dict[str, object]:
    values = ((str(name), plain(value)) for name, value in attributes.items())
    return {
        name: None if isinstance(value, float) and not math.isfinite(value) else value
        for name, value in values
        if not isinstance(value, shapely.Geometry)
    }
