"""Text in the code pages of other countries."""

import json

import pytest

from tests.maps.files import IDS, geojson, read, refusal, shapefile_parts, town, warnings_of, zipped
from tests.maps.sheets import join, plan_in, rows_of, text

WORDS = {
    "shift_jis": ["東区", "西区"],
    "gbk": ["东城", "西城"],
    "cp949": ["동구", "서구"],
    "windows-1250": ["Łódź", "Plzeň"],
}


@pytest.mark.parametrize("encoding", WORDS)
def test_every_kind_of_file_takes_an_encoding(graph, encoding):
    labels = WORDS[encoding] * 6
    table = text(rows_of(District=labels)).encode(encoding)
    mapping = json.dumps(dict(zip(IDS, labels, strict=True)), ensure_ascii=False).encode(encoding)
    for plan in (table, mapping):
        garbled, warnings = plan_in(graph, plan)
        assert len(set(garbled)) == 2 and "`encoding`" in warnings["encoding_assumed"]
        assert plan_in(graph, plan, encoding=encoding) == (labels, {})
    assert join(graph, table, encoding=encoding)[0]["District"].text == labels

    frame = town(NAME=labels).rename(columns={"HALF": labels[0]})
    parts = shapefile_parts(frame, encoding=encoding)
    parts.pop("town.cpg", None)
    assert "encoding_assumed" in warnings_of(read(zipped(parts)))
    for content in (zipped(parts), geojson(frame).decode().encode(encoding)):
        found = read(content, encoding=encoding)
        assert found.graph.columns["NAME"].text == labels and labels[0] in found.graph.columns


def test_a_table_in_utf_8_beside_a_map_that_is_not():
    labels = WORDS["shift_jis"] * 6
    parts = shapefile_parts(town(NAME=labels), encoding="cp932")
    found = read(zipped(parts), text(rows_of(WARD=labels)), encoding="shift_jis")
    assert found.graph.columns["NAME"].text == found.graph.columns["WARD"].text == labels
    assert "encoding_ignored" in warnings_of(found)


@pytest.mark.parametrize("encoding", ["klingon", "hex", "punycode", "utf-8", "ascii"])
def test_an_encoding_that_is_unknown_or_does_not_fit_is_refused(graph, encoding):
    table = text(rows_of(District=WORDS["gbk"] * 6)).encode("gbk")
    assert "`encoding`" in refusal(join, graph, table, encoding=encoding)


def test_the_stated_encoding_wins_where_a_few_characters_are_also_utf_8(graph):
    table = text(rows_of(District="一通" * 6)).encode("gbk")
    assert "\u04bb" in table.decode()
    assert plan_in(graph, table, encoding="gbk") == ([*"一通"] * 6, {})
