import json
from types import SimpleNamespace

import geopandas
import networkx as nx
import pandas as pd
import pyproj
import pytest
import shapely
from scipy.stats import circmean

from burstfront.maps.ingest import MapOptions, read_map
from tests.criteria.oracle import ReferenceMap


def reference_graph(path):
    return nx.adjacency_graph(json.loads(path.read_text()), multigraph=False)


@pytest.fixture(scope="package")
def carolina(shared_data, tmp_path_factory):
    """With invented incumbents and cities. Both sides read the same lengths and areas."""
    graph = reference_graph(shared_data / "nc_precincts.graph.json")
    for index, unit in enumerate(graph.nodes.values()):
        unit["INCUMBENTS"] = (index % 200 == 0) + (index % 1000 == 0)
        unit["CITY"] = ["", "NA", f"City {index // 90}"][index // 30 % 3]
    path = tmp_path_factory.mktemp("carolina") / "graph.json"
    path.write_text(json.dumps(nx.adjacency_data(graph)))
    return SimpleNamespace(
        graph=read_map(path, MapOptions("TOTAL_POP", "GEOID")).graph,
        reference=ReferenceMap(graph, "GEOID", "TOTAL_POP"),
    )


def polygon_map(folder, stem, id_column, population):
    units = geopandas.read_file(folder / f"{stem}.zip").set_index(id_column)
    graph = reference_graph(folder / f"{stem}.graph.json")
    columns = units.drop(columns="geometry").to_dict("index")
    for unit in graph.nodes.values():
        unit.update(columns[unit[id_column]])
    # The documented centre: the units' mean longitude, and the middle latitude.
    degrees = units.geometry.to_crs(4326)
    longitudes, latitudes = degrees.bounds.to_numpy().reshape(-1, 2).T
    east, north = circmean(longitudes, 180, -180), (latitudes.min() + latitudes.max()) / 2
    plane = pyproj.Proj(proj="laea", lon_0=east, lat_0=north, ellps="GRS80")
    shapes = pd.Series(shapely.transform(degrees.array, plane, interleaved=False), units.index)
    return SimpleNamespace(
        graph=read_map(folder / f"{stem}.zip", MapOptions(population, id_column)).graph,
        reference=ReferenceMap(graph, id_column, population, shapes),
    )


@pytest.fixture(scope="package")
def iowa(shared_data):
    return polygon_map(shared_data, "iowa_counties", "GEOID", "POP20")


@pytest.fixture(scope="package")
def providence(shared_data):
    return polygon_map(shared_data, "providence_blocks", "GEOID10", "TOTPOP")
