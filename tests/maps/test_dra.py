import numpy as np

from burstfront.local.additions import changed, with_additions
from burstfront.maps.changes import Change
from burstfront.maps.columns import number_column
from burstfront.spec.derived import offered_columns
from tests.maps.dra_files import EXPECTED, GROUPS, PEOPLE, POPULATION, PRECINCTS, dra_archive
from tests.maps.files import read, town


def read_dra(*changes):
    return read(dra_archive(*changes), population=POPULATION, id=None)


def told(found):
    return " ".join(notice.detail for notice in found.warnings)


def test_the_archive_gets_the_columns_of_the_ratings():
    found = read_dra()
    columns, titles = found.graph.columns, found.graph.titles
    for name, values in EXPECTED.items():
        assert columns[name].numbers.tolist() == values.tolist()
    assert list(columns["COUNTY"].text) == ["19001", "19001", "19003", "19003"] * 3
    assert titles["datasets.E_24_PRES.Rep"] == "Republican votes (2024 president)"
    assert "DEM = Democratic votes (2016-20 composite)" in told(found)
    assert offered_columns(found.graph) == []


def test_a_blank_where_people_live_is_named():
    def change(rows):
        del rows[1]["datasets"]["V_20_VAP"]["White"]

    found = read_dra(change)
    assert found.graph.columns["MVAP"].numbers[1] == PEOPLE[1]
    assert np.isnan(found.graph.columns["datasets.V_20_VAP.White"].numbers[1])
    assert f"where 87 people live: {PRECINCTS[1]}." in told(found)


def test_a_column_of_the_file_is_never_paired_with_one_of_ours():
    found = read_dra(lambda rows: [row.update(Dem=7) for row in rows])
    assert {"Dem", "DEM", "REP", "BVAP"} & set(found.graph.columns) == {"Dem", "BVAP"}


def test_another_election_leaves_no_word_of_the_first():
    pair = [
        {"name": party.upper(), "formula": f'"datasets.E_24_PRES.{party}"', "replace": True}
        for party in ("Dem", "Rep")
    ]
    found = with_additions(read_dra(), None, pair)
    assert found.graph.columns["REP"].numbers[0] == 5
    assert "composite" not in told(found) + found.graph.titles.get("DEM", "")


def test_the_columns_are_offered_once_its_tables_are_joined():
    found = read(town(GEOID=PRECINCTS))
    fields = {"Total": "VAP", **{group: f"{group[0]}VAP" for group in GROUPS}}
    table = {f"V_20_VAP_{field}": EXPECTED[name] for field, name in fields.items()}
    table |= {"V_20_VAP_White": PEOPLE // 4}
    table |= {"E_20_PRES_Dem": EXPECTED["DEM"], "E_20_PRES_Rep": EXPECTED["REP"]}
    joined = Change({name: number_column(values * 1.0) for name, values in table.items()})
    found = changed(found, joined)
    offers = [each.model_dump() for each in offered_columns(found.graph)]
    columns = with_additions(found, None, offers).graph.columns
    assert {each["name"] for each in offers} == {*EXPECTED, "COUNTY"}
    assert all((columns[name].numbers == values).all() for name, values in EXPECTED.items())
