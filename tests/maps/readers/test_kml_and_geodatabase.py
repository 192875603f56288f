"""The formats of Google Earth and of ArcGIS."""

import re

import pytest

from burstfront.errors import LimitExceeded
from burstfront.maps.limits import Limits
from tests.maps.files import HALVES, assert_is_town, outlines, read, refusal, town, written, zipped
from tests.maps.sheets import plan_in


def kml(frame):
    return written(lambda path: frame.to_file(path, driver="KML"), ".kml").decode()


def geodatabase(folder, **layers):
    for name, frame in layers.items():
        frame.to_file(folder / "town.gdb", driver="OpenFileGDB", layer=name)
    return zipped({f"town.gdb/{p.name}": p.read_bytes() for p in (folder / "town.gdb").iterdir()})


def test_a_map_in_kml_or_kmz():
    content = kml(town())
    of_gdal = written(lambda path: town().to_file(path, driver="LIBKML"), ".kmz")
    for each in (content, of_gdal, zipped({"doc.kml": content, "files/pin.png": b"\x89PNG"})):
        assert_is_town(read(each))
    with pytest.raises(LimitExceeded):
        read(content, limits=Limits(units=11))


def test_a_plan_with_a_folder_and_a_label_for_each_district():
    found = read(town())
    west, east = re.findall(r"<Placemark.*?</Placemark>", kml(outlines(Name=[1, 2])), re.DOTALL)
    pin = "<Placemark><name>X</name><Point><coordinates>-93, 41</coordinates></Point></Placemark>"
    folders = (
        f"<Folder><name>West</name>{west}{pin}</Folder><Folder><name>East</name>{east}</Folder>"
    )
    plans = f"<Folder><name>A</name>{folders}</Folder><Folder><name>B</name>{folders}</Folder>"
    shapes = {"load_shapes": lambda: (found.shapes, True)}
    assert plan_in(found.graph, f"<kml>{folders}</kml>", **shapes)[0] == HALVES
    assert plan_in(found.graph, f"<kml>{plans}</kml>", layer="B", **shapes)[0] == HALVES


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (
            "<kml><NetworkLink><Link><href>other.kml</href></Link></NetworkLink></kml>",
            "not followed",
        ),
        ("<kml><Placemark>", "cannot be read"),
        ('<!DOCTYPE kml [<!ENTITY a "b">]><kml><Placemark>&a;</Placemark></kml>', "not a map"),
    ],
)
def test_kml_that_holds_no_map(content, words):
    assert words in refusal(read, content)


@pytest.mark.filterwarnings("ignore:Field .* Integer64")
def test_a_zipped_file_geodatabase(tmp_path):
    halls = town().set_geometry(town().centroid)
    assert_is_town(found := read(geodatabase(tmp_path, blocks=town(), halls=halls)))
    both = geodatabase(tmp_path, wards=outlines())
    assert "blocks, wards" in refusal(read, both)
    labels, _ = plan_in(found.graph, both, layer="wards", load_shapes=lambda: (found.shapes, True))
    assert labels == HALVES
    with pytest.raises(LimitExceeded):
        read(both, layer="blocks", limits=Limits(vertices=20))
