"""KML, as Google Earth and GIS programs write it.

GDAL would make a layer of each folder, though people often give each district a folder of its own.
"""

import re
from collections.abc import Iterator
from typing import IO
from xml.etree.ElementTree import Element, ParseError

import numpy as np
import shapely
from defusedxml.ElementTree import iterparse

from burstfront.errors import InvalidInput, Notice
from burstfront.maps.limits import Limits
from burstfront.maps.readers.archives import Member
from burstfront.maps.readers.layer import Layer, Records, choose_layer
from burstfront.maps.readers.text import OR_LEGACY, detect_encoding, known_encoding

_CONTAINERS = ("Document", "Folder")
_DECLARED_ENCODING = re.compile(rb"<\?xml[^>]*encoding=[\"'](?!utf)([\w-]+)", re.IGNORECASE)
_SPACED_COMMA = re.compile(r"\s*,\s*")
_DEEPEST = 100


def read_kml(member: Member, wanted: str | None, limits: Limits, notices: list[Notice]) -> Layer:
    """All placemarks, or those in the folder `wanted`."""
    declared = _DECLARED_ENCODING.match(member.head())
    stated = member.encoding or (known_encoding(declared[1].decode()) if declared else None)
    encoding = detect_encoding(member.path, notices, stated)
    folders, values, shapes, vertices = [], [], [], 0
    try:
        with member.path.open(encoding=encoding, errors=OR_LEGACY) as file:
            for names, placemark in _placemarks(file):
                folders.append(names)
                values.append(_values(placemark))
                shapes.append(_shape(placemark))
                vertices += int(shapely.get_num_coordinates(shapes[-1]))
                limits.check("units", len(shapes))
                limits.check("vertices", vertices)
    except (ParseError, ValueError, shapely.errors.GEOSException) as error:
        raise InvalidInput(f"The KML cannot be read ({error}). Export it again.") from error
    if not shapes:
        raise InvalidInput(
            "The KML has no placemarks. If it only links to a map on the web, export the data "
            "itself: links are not followed."
        )
    rows = list(range(len(shapes)))
    if wanted is not None:
        known = list(dict.fromkeys(name for names in folders for name in names))
        chosen = known[choose_layer(known, wanted)]
        rows = [row for row in rows if chosen in folders[row]]
    if len({folders[row] for row in rows}) > 1:
        for row in rows:
            values[row].setdefault("folder", (None, *folders[row])[-1])
    records = Records(limits)
    records.extend([values[row] for row in rows])
    return Layer(len(rows), records.columns(), np.array(shapes, object)[rows], "EPSG:4326")


def _placemarks(file: IO[str]) -> Iterator[tuple[tuple[str, ...], Element]]:
    """Each placemark, with the names of the folders that hold it. Tags lose their namespaces."""
    parents: list[Element] = []
    for event, element in iterparse(file, ("start", "end")):
        if event == "start":
            element.tag = element.tag.rpartition("}")[2]
            parents.append(element)
            if len(parents) > _DEEPEST:
                raise ValueError("its elements are nested too deeply")
            continue
        parents.pop()
        if element.tag == "Placemark":
            names = (each.findtext("{*}name", "") for each in parents if each.tag in _CONTAINERS)
            yield tuple(filter(None, map(str.strip, names))), element
            parents[-1].remove(element)


def _values(placemark: Element) -> dict[str, str | None]:
    values = {"name": name} if (name := placemark.findtext("name")) else {}
    return (
        values
        | {each.get("name", ""): each.findtext("value") for each in placemark.iter("Data")}
        | {each.get("name", ""): each.text for each in placemark.iter("SimpleData")}
    )


def _shape(placemark: Element) -> shapely.Geometry | None:
    """The polygons; else the points. Beside polygons, a point only places their label."""
    polygons = []
    for polygon in placemark.iter("Polygon"):
        outer = [_points(ring) for ring in polygon.iterfind("outerBoundaryIs//coordinates")]
        holes = [_points(ring) for ring in polygon.iterfind("innerBoundaryIs//coordinates")]
        holes = [hole for hole in holes if len(hole) > 2]
        polygons += [shapely.Polygon(shell, holes) for shell in outer if len(shell) > 2]
    if polygons:
        return shapely.MultiPolygon(polygons)
    points = [p for each in placemark.iterfind(".//Point/coordinates") for p in _points(each)]
    if len(points) == 1:
        return shapely.Point(points[0])
    return shapely.MultiPoint(points) if points else None


def _points(coordinates: Element) -> list[tuple[float, float]]:
    tuples = (each.split(",") for each in _SPACED_COMMA.sub(",", coordinates.text or "").split())
    return [(float(longitude), float(latitude)) for longitude, latitude, *_ in tuples]
