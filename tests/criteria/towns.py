"""Small invented maps of squares, as the product takes them and as the oracle does."""

from functools import cache
from types import SimpleNamespace

import networkx as nx
import numpy as np
import pandas as pd
import shapely

from burstfront.maps.columns import named_columns
from burstfront.maps.connectivity.pieces import unit_parts
from burstfront.maps.geometry.hulls import unit_hulls
from burstfront.maps.graph import Communities, DualGraph, UnitBorders
from tests.criteria.oracle import ReferenceMap


def town(rows, columns, seed=0, empty=0.0, enclaves=0, strays=0, **given):
    """`empty` is the share of units without people. An enclave lies inside one square.
    A stray is a second part of a unit, in the next square or on that one's far border.

    STRIPS is a plan with a district for each two columns, and COUNTY has regions of two by two.
    BAND has a region for each three rows, and CITY two regions in the first rows alone.
    The layer ROUND has overlapping communities of three by three.
    `given` adds or replaces columns, with one value per unit, row by row.
    """
    rng = np.random.default_rng(seed)
    places = [(x, y) for y in range(rows) for x in range(columns)]
    shapes = [shapely.box(x, y, x + 1, y + 1) for x, y in places]
    for host in rng.choice(len(places), enclaves, replace=False):
        places.append(places[host])
        shapes.append(shapes[host].buffer(-0.25, join_style="mitre"))
        shapes[host] -= shapes[-1]
    for owner in np.random.default_rng(seed).choice(rows * columns - 2, strays, replace=False):
        (x, y), reach = places[owner + 1], owner % 2 * 0.15
        stray = shapely.box(x + 0.85, y + 0.1, min(x + 0.95 + reach, columns - 0.05), y + 0.2)
        shapes = [shape - stray if shape.intersects(stray) else shape for shape in shapes]
        shapes[owner] |= stray
    x, y = np.transpose(places)
    people = rng.integers(50, 150, len(x)) * (rng.random(len(x)) >= empty)
    values = {
        "ID": np.array([f"u{unit}" for unit in range(len(x))]),
        "POP": people,
        "GROUP": rng.binomial(people, 0.1 + 0.7 * y / rows),
        "A": rng.binomial(people, 0.2 + 0.5 * x / columns),
        "B": rng.binomial(people, 0.45),
        "HOMES": rng.poisson(0.15, len(x)),
        "STRIPS": x // 2 + 1,
        "COUNTY": y // 2 * columns + x // 2,
        "BAND": y // 3,
        "CITY": np.where(y < 3, np.where(x < 3, "Elm", "Fir"), ""),
    } | {name: np.array(each) for name, each in given.items()}
    found = _both_forms(np.array(shapes), values)
    centres = [(east, north) for east in range(0, columns, 2) for north in range(1, rows, 3)]
    inside = np.array([np.hypot(x - east, y - north) < 1.5 for east, north in centres])
    community, unit = np.nonzero(inside.reshape(-1, len(x)))
    found.graph.communities["ROUND"] = Communities(list(map(str, centres)), unit, community)
    found.reference.layers = {"ROUND": [np.flatnonzero(members) for members in inside]}
    return found


def _neighbours(shapes):
    touching = shapely.STRtree(shapes).query(shapes, "touches").T
    lengths = shapely.length(shapely.intersection(*shapes[touching.T]))
    is_edge = (lengths > 0) & (touching[:, 0] < touching[:, 1])
    edges, first = np.unique(touching[is_edge], axis=0, return_index=True)
    return edges, lengths[is_edge][first]


def _parts(shapes):
    polygons, owner = shapely.get_parts(shapes, return_index=True)
    return unit_parts(owner, shapely.area(polygons), _neighbours(polygons)[0])


def _both_forms(shapes, values):
    (edges, shared), area = _neighbours(shapes), shapely.area(shapes)
    outer = shapely.length(shapes) - np.bincount(edges.ravel(), shared.repeat(2), len(shapes))
    graph = DualGraph(
        unit_ids=values["ID"].tolist(),
        population=values["POP"].astype(float),
        edges=edges.astype(np.int32),
        shared_length=shared,
        outer_length=outer,
        area=area,
        columns=named_columns(values),
        load_hulls=lambda: unit_hulls(shapes, geographic=False),
        load_borders=lambda: UnitBorders(edges.astype(np.int32), shared, outer, outer > 1e-9),
        load_degree_hulls=lambda: unit_hulls(shapes, geographic=False),
        load_parts=cache(lambda: _parts(shapes)),
    )
    measures = {"area": area, "boundary_perim": outer, "boundary_node": outer > 0}
    network = nx.Graph()
    network.add_nodes_from(pd.DataFrame(values | measures).to_dict("index").items())
    network.add_weighted_edges_from(zip(*edges.T.tolist(), shared, strict=True), "shared_perim")
    reference = ReferenceMap(network, "ID", "POP", pd.Series(shapes, values["ID"]))
    return SimpleNamespace(graph=graph, reference=reference)
