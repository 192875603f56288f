"""An irregular map of any size: Voronoi cells, small in a few cities and large between them."""

import tempfile
import zipfile
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pyproj
import shapely
from numpy.typing import NDArray
from scipy.spatial import Delaunay, KDTree

from burstfront.maps.columns import named_columns
from burstfront.maps.geometry.hulls import unit_hulls
from burstfront.maps.graph import DualGraph

_MEAN_WIDTH = 400.0  # Metres, about that of a census block.
_CITIES = 12
_PLANE = pyproj.Proj(proj="laea", lon_0=-95, lat_0=40, ellps="GRS80")

Array = NDArray[Any]


class _Cells(NamedTuple):
    """`borders` join `corners` and have a site on each side. Sites past `units` are outside."""

    units: int
    sites: Array
    corners: Array
    borders: Array
    sides: Array


def generated_graph(units: int, seed: int = 0) -> DualGraph:
    """Columns GEOID, POP, VAP, MINORITY, DEM, REP and COUNTY; a third of the units are empty."""
    cells = _cells(units, seed)
    start, end = cells.corners[cells.borders.T]
    length = np.hypot(*(end - start).T)
    # Each border is the base of two mirrored triangles, whose tips are the sites.
    triangle = length * np.hypot(*np.subtract(*cells.sites[cells.sides.T]).T) / 4
    inner = cells.sides[:, 1] < units
    values = _values(cells, seed)
    return DualGraph(
        unit_ids=values["GEOID"].tolist(),
        population=values["POP"].astype(float),
        edges=cells.sides[inner].astype(np.int32),
        shared_length=length[inner],
        outer_length=np.bincount(cells.sides[~inner, 0], length[~inner], units).astype(float),
        area=np.bincount(cells.sides.ravel(), triangle.repeat(2))[:units].astype(float),
        columns=named_columns(values),
        load_hulls=lambda: unit_hulls(_polygons(cells, 0, seed), geographic=False),
    )


def write_generated_map(path: Path, units: int, seed: int = 0, bends: int = 4) -> None:
    """The same map as a .zip (shapefile), .geojson, .gpkg or .fgb, in degrees.

    Each border gets `bends` further vertices; 4 gives about 30 to a unit, as city blocks have.
    """
    import pyogrio.raw

    cells = _cells(units, seed)
    values = _values(cells, seed)
    shapes = shapely.transform(
        _polygons(cells, bends, seed), lambda x, y: _PLANE(x, y, inverse=True), interleaved=False
    )
    layer = shapely.to_wkb(shapes), list(values.values()), list(values)
    options = {"geometry_type": "Polygon", "crs": "EPSG:4326"}
    if path.suffix != ".zip":
        pyogrio.raw.write(str(path), *layer, **options)
        return
    with (
        tempfile.TemporaryDirectory() as folder,
        zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
    ):
        pyogrio.raw.write(f"{folder}/generated.shp", *layer, **options)
        for part in sorted(Path(folder).iterdir()):
            archive.write(part, part.name)


def write_generated_layer(path: Path, units: int, polygons: int, share: float = 1) -> float:
    """Precincts over the map of so many `units`, in metres. Returns the sum of their column V.

    Each is made of whole units and then shifted by a metre, as when two agencies drew the files:
    every unit along a border has to be cut. Only the first `share` of them is written.
    """
    import pyogrio.raw

    cells, random = _cells(units, 0), np.random.default_rng(1)
    sites, shapes = cells.sites[:units], _polygons(cells, 4, 0)
    precinct = KDTree(sites[np.sort(random.choice(units, polygons, False))]).query(sites)[1]
    groups = np.split(shapes[np.argsort(precinct)], np.cumsum(np.bincount(precinct))[:-1])
    kept = list(map(shapely.coverage_union_all, groups[: round(share * polygons)]))
    votes = random.integers(1_000, size=len(kept))
    blobs = shapely.to_wkb(shapely.transform(kept, lambda points: points + 1))
    options = {
        "geometry_type": "MultiPolygon",
        "promote_to_multi": True,
        "crs": _PLANE.crs.to_wkt(),
    }
    pyogrio.raw.write(str(path), blobs, [votes], ["V"], **options)
    return float(votes.sum())


def _cells(units: int, seed: int) -> _Cells:
    random = np.random.default_rng(seed)
    sites = random.random((units, 2))
    urban = random.random(units) < 0.5
    city = random.integers(_CITIES, size=units)
    spread = random.uniform(0.02, 0.08, (_CITIES, 1))[city] * random.normal(size=(units, 2))
    sites[urban] = (random.uniform(0.1, 0.9, (_CITIES, 2))[city] + spread)[urban] % 1
    sites = sites[np.lexsort((sites[:, 0], (sites[:, 1] * 10).astype(int)))]
    # A fence of sites around the square bounds every cell.
    along = np.linspace(-1, 1, int(np.sqrt(units)) + 2)[1:] * (1 + 1 / np.sqrt(units)) / 2
    side = along + 1j * along[-1] * (1 + random.random(len(along)) / units)
    fence = np.concatenate([side * 1j**turn for turn in range(4)])
    sites = np.vstack([sites - 0.5, np.column_stack([fence.real, fence.imag])])
    sites *= _MEAN_WIDTH * np.sqrt(units)

    mesh = Delaunay(sites)
    a, b, c = (sites[:, 0] + 1j * sites[:, 1])[mesh.simplices.T]
    b, c = b - a, c - a
    centres = a + (abs(b) ** 2 * c - abs(c) ** 2 * b) / (b.conj() * c - b * c.conj())
    triangle, tip = np.nonzero(mesh.neighbors > np.arange(len(centres))[:, None])
    sides = np.sort(mesh.simplices[triangle[:, None], (tip[:, None] + [1, 2]) % 3], axis=1)
    borders = np.column_stack([triangle, mesh.neighbors[triangle, tip]])
    order = np.lexsort(sides.T[::-1])
    order = order[sides[order, 0] < units]
    corners = np.column_stack([centres.real, centres.imag])
    return _Cells(units, sites, corners, borders[order], sides[order])


def _polygons(cells: _Cells, bends: int, seed: int) -> Array:
    """Bends lean towards a site, and so stay within the border's two triangles."""
    random = np.random.default_rng([seed, 1])
    start, end = cells.corners[cells.borders.T]
    straight = start + np.arange(1, bends + 1)[:, None, None] / (bends + 1) * (end - start)
    lean = random.uniform(-0.1, 0.1, straight.shape[:2]) * (cells.sides[:, 1] < cells.units)
    lean *= np.minimum(np.hypot(*(end - start).T) / _MEAN_WIDTH, 1)
    site = cells.sites[np.where(lean < 0, *cells.sides.T)]
    bent = straight + (site - straight) * abs(lean)[:, :, None]
    straight, bent = (np.vstack([cells.corners, p.reshape(-1, 2)]) for p in (straight, bent))

    inserted = len(cells.corners) + np.arange(lean.size).reshape(lean.shape).T
    vertices = np.hstack([cells.borders, inserted])
    keys = np.unique(cells.sides[:, :, None].astype(np.int64) << 32 | vertices[:, None, :])
    unit, vertex = np.divmod(keys[keys >> 32 < cells.units], 2**32)
    order = np.lexsort((np.arctan2(*(straight[vertex] - cells.sites[unit]).T[::-1]), unit))
    return shapely.polygons(shapely.linearrings(bent[vertex[order]], indices=unit[order]))


def _values(cells: _Cells, seed: int) -> dict[str, Array]:
    random = np.random.default_rng([seed, 2])
    units, sites = cells.units, cells.sites[: cells.units]
    people = np.where(random.random(units) < 1 / 3, 0, 1 + random.lognormal(3.3, 0.9, units))
    east, north = sites.T / (_MEAN_WIDTH * np.sqrt(units))
    adults = random.binomial(people.astype(np.int64), 0.77)
    minority = random.binomial(adults, 0.3 + 0.28 * np.sin(9 * east) * np.cos(7 * north))
    votes = random.binomial(adults, 0.6)
    democratic = random.binomial(votes, 0.5 + 0.25 * np.sin(8 * east + 3 * north))
    seats = sites[random.choice(units, max(2, min(100, units // 25)), replace=False)]
    county = KDTree(seats).query(sites)[1]
    return {
        "GEOID": np.array([f"{unit:015}" for unit in range(units)], object),
        "POP": people.astype(np.int64),
        "VAP": adults,
        "MINORITY": minority,
        "DEM": democratic,
        "REP": votes - democratic,
        "COUNTY": np.array([f"{number:03}" for number in county], object),
    }
