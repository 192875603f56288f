"""A plan's districts for desktop GIS: GeoPackage and zipped shapefile."""

import io
import struct
import warnings
import zipfile
from collections.abc import Iterable
from pathlib import Path

import numpy as np
import shapely

from burstfront.disk import scratch_folder
from burstfront.export.outlines import Outlines
from burstfront.export.scored import ScoredPlan
from burstfront.maps.graph import DualGraph

_LAYER = "districts"
_DBF_NAME_BYTES = 10
_GEOPACKAGE_NAME_BYTES = 255


def plan_geopackage(
    outlines: Outlines, graph: DualGraph, plan: ScoredPlan, simplify: float = 0.0
) -> bytes:
    with scratch_folder() as folder:
        path = Path(folder, f"{_LAYER}.gpkg")
        _write(path, outlines, graph, plan, simplify, _GEOPACKAGE_NAME_BYTES)
        return path.read_bytes()


def plan_shapefile(
    outlines: Outlines, graph: DualGraph, plan: ScoredPlan, simplify: float = 0.0
) -> bytes:
    """Column names are cut to the ten bytes that the format allows."""
    packed = io.BytesIO()
    with scratch_folder() as folder:
        _write(Path(folder, f"{_LAYER}.shp"), outlines, graph, plan, simplify, _DBF_NAME_BYTES)
        _restore_digits(Path(folder, f"{_LAYER}.dbf"), plan.district_properties(graph))
        with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
            for path in sorted(Path(folder).iterdir()):
                archive.write(path, path.name)
    return packed.getvalue()


def _write(
    path: Path,
    outlines: Outlines,
    graph: DualGraph,
    plan: ScoredPlan,
    simplify: float,
    name_bytes: int,
) -> None:
    import pyogrio.raw  # GDAL is slow to load, and most requests never need it.

    rows = plan.district_properties(graph)
    fields = [np.array([row[name] for row in rows]) for name in rows[0]]
    with warnings.catch_warnings():
        # A plane has no CRS to write, and the numbers that a .dbf cuts are restored.
        warnings.simplefilter("ignore")
        pyogrio.raw.write(
            str(path),
            shapely.to_wkb(outlines.districts(plan.plan, simplify)),
            [field.astype(object) if field.dtype.kind == "U" else field for field in fields],
            _field_names(rows[0], name_bytes),
            geometry_type="MultiPolygon",
            crs="EPSG:4326" if outlines.geographic else None,
            encoding="UTF-8",
            # Older releases of QGIS and ArcGIS complain of later versions.
            dataset_options={"VERSION": "1.2"} if path.suffix == ".gpkg" else None,
        )


def _restore_digits(path: Path, rows: list[dict[str, object]]) -> None:
    """GDAL writes a real number with 15 decimals and cuts it to 24 characters, which ruins very
    large and very small ones. Those get an exponent, as ArcGIS writes them, and then always fit.
    """
    table = bytearray(path.read_bytes())
    first_record, record_bytes = struct.unpack_from("<HH", table, 8)
    offset = 1  # A record begins with its deletion mark.
    for field, name in enumerate(rows[0], 1):
        width, decimals = table[32 * field + 16 : 32 * field + 18]
        for record, row in enumerate(rows):
            start = first_record + record * record_bytes + offset
            if decimals and float(table[start : start + width]) != row[name]:
                table[start : start + width] = repr(row[name]).encode().rjust(width)
        offset += width
    path.write_bytes(table)


def _field_names(names: Iterable[str], most_bytes: int) -> list[str]:
    """Short enough, and distinct in any letter case from each other and the format's own."""
    taken = {"fid", "geom"}
    fitted = []
    for name in names:
        for copy in range(1, len(taken) + 2):
            suffix = f"_{copy}" if copy > 1 else ""
            short = name.encode()[: most_bytes - len(suffix)].decode(errors="ignore") + suffix
            if short.casefold() not in taken:
                break
        taken.add(short.casefold())
        fitted.append(short)
    return fitted
