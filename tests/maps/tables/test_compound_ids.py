"""Ids in several columns, and ids that match only by chance or after a spreadsheet saved them."""

import pytest

from burstfront.export.sheets import assignment_csv
from burstfront.maps.plans import plan_from_column
from tests.maps.files import HALVES, IDS, PEOPLE, read, refusal, town, zipped
from tests.maps.sheets import join, plan_in, rows_of, text

COUNTIES, PRECINCTS = [1] * 6 + [11] * 6, [1, 2, 3, 4, 11, 12] * 2
BY_COUNTY = town(COUNTY=COUNTIES, PRECINCT=PRECINCTS).drop(columns="GEOID")
ODD = [f"19{2 * n + 1:03}" for n in range(12)]


def joined(frame, rows, **options):
    return read(frame, text(rows), **options).graph.columns["N"].numbers.tolist()


def test_repeated_ids_are_offered_the_column_that_tells_them_apart():
    assert "`id` to 'COUNTY,PRECINCT'" in refusal(
        read, BY_COUNTY.drop(columns="HALF"), id="PRECINCT"
    )
    found = read(BY_COUNTY, id="county, precinct")
    assert (found.id_column, found.graph.unit_ids[5:7]) == ("COUNTY,PRECINCT", ["1-12", "11-1"])
    plan, _ = plan_from_column(found.graph, "HALF")
    saved = b"".join(assignment_csv(found.graph, plan, found.id_column))
    assert plan_in(found.graph, saved, id_column=found.id_column) == (HALVES, {})


def test_ids_that_need_two_more_columns_are_offered_both():
    frame = town(GEOID=[1, 2, 3] * 4, COUNTY=[*"AAAAAABBBBBB"], TOWN=[*"xxxyyy"] * 2)
    assert "`id` to 'COUNTY,TOWN,GEOID'" in refusal(read, frame.drop(columns="HALF"))


@pytest.mark.parametrize(
    ("titles", "table_id"),
    [
        (("COUNTY", "PRECINCT"), None),
        (("COUNTY", "PRECINCT"), "Precinct,County"),
        (("Co", "No"), "Co,No"),
    ],
)
def test_a_table_is_joined_on_all_parts(titles, table_id):
    rows = rows_of(PEOPLE, "N", **{titles[0]: COUNTIES, titles[1]: [f"{n:03}" for n in PRECINCTS]})
    rows = [["Results"], rows[0], *rows[:0:-1]]
    assert joined(BY_COUNTY, rows, id="COUNTY,PRECINCT", table_id=table_id) == PEOPLE


@pytest.mark.parametrize("form", ["{:02}{:02}", "{}-{}", "{:02}_{:02}", "P{1}of{0}"])
def test_parts_meet_an_id_that_has_them_in_one_column(form):
    frame = town(GEOID=list(map(form.format, COUNTIES, PRECINCTS)))
    frame = frame.assign(Co=COUNTIES, No=PRECINCTS) if form[0] == "P" else frame
    rows = rows_of(PEOPLE, "N", Co=COUNTIES, No=PRECINCTS)
    assert joined(frame, rows, table_id="Co,No") == PEOPLE
    assert "N, Co, No" in refusal(joined, frame, rows, table_id="Co,Number")


@pytest.mark.parametrize(
    "titles", [("STATEFP", "COUNTYFP"), ("STATEFP20", "COUNTYFP20"), ("ST_FIPS", "CNTY_FIPS")]
)
def test_the_parts_of_a_geoid_are_put_together(titles):
    parts = {titles[0]: [1] * 12, titles[1]: range(12)}
    rows = rows_of(PEOPLE, "N", ID=range(12), STATE=["Alabama"] * 12, **parts)
    assert joined(town(), rows) == PEOPLE


def test_parts_of_unknown_widths_get_their_zeros_back():
    rows = rows_of(PEOPLE, "N", Land=[1] * 12, Kreis=range(12))
    assert "`table_id`, with commas" in refusal(joined, town(), rows)
    assert joined(town(), rows, table_id="Land,Kreis") == PEOPLE


def test_codes_of_fixed_widths_make_a_geoid():
    frame = town(STATEFP="01", COUNTYFP=[unit[2:] for unit in IDS]).drop(columns="GEOID")
    assert joined(frame, rows_of(N=PEOPLE), id="STATEFP,COUNTYFP") == PEOPLE


def test_tracts_whose_last_zeros_a_spreadsheet_dropped():
    tracts = ["9990001.00", "9990002.10", "9990002.01", *(f"99900{n}.20" for n in range(10, 19))]
    assert (
        joined(town(GEOID=tracts), rows_of([f"{float(t):.10g}" for t in tracts], N=PEOPLE))
        == PEOPLE
    )


def test_rows_of_another_kind_of_place_are_refused():
    numbered = [f"19{n:03}" for n in range(1, 25)]
    house = rows_of([f"620L900US{code}" for code in numbered], N=range(24))
    counties = rows_of([f"0500000US{code}" for code in ODD], N=PEOPLE)
    assert "State House districts" in refusal(joined, town(GEOID=ODD), house)
    assert "another kind of place" in refusal(joined, town(GEOID=numbered[:12]), counties)
    assert "another kind" in refusal(joined, town(GEOID=[row[0] for row in counties[1:]]), house)
    zip_codes = rows_of([f"860Z200US{code}" for code in numbered], N=range(24))
    assert "ZIP code areas" in refusal(joined, town(GEOID=ODD), zip_codes)
    assert joined(town(GEOID=ODD), counties) == PEOPLE
    assert joined(town(GEOID=numbered[:12]), house) == list(range(12))


@pytest.mark.parametrize("gap", ["\n", "\r\n", "\r", "\n  ", "\n\n"])
def test_a_plan_whose_ids_have_line_breaks_is_read_back(gap):
    graph = read(town(GEOID=[f"Ward{gap}{n}" for n in range(12)])).graph
    saved = b"".join(assignment_csv(graph, plan_from_column(graph, "HALF")[0]))
    assert plan_in(graph, saved, id_column="GEOID")[0] == HALVES


def release(codes):
    """The P.L. 94-171 files of a state with these counties, and 24 House districts."""
    places = [("050", code) for code in codes] + [("620", f"19{n:03}") for n in range(1, 25)]
    places = list(enumerate([("040", "19"), *places]))
    lines = (
        f"PLST|IA|{kind}|00|00|000|00|{n:07}|{kind}0000US{code}|{code}|2|Doña\n"
        for n, (kind, code) in places
    )
    files = {"iageo2020.pl": "".join(lines).encode("latin-1")}
    for segment, size in enumerate((144, 147, 10), 1):
        counts = (
            [f"PLST|IA|000|0{segment}|{n:07}", *(1000 * n + c for c in range(size))]
            for n, _ in places
        )
        files[f"ia0000{segment}2020.pl"] = text(counts, "|")
    return files


def test_the_redistricting_release_is_a_table():
    files = release(ODD)
    graph = read(town(GEOID=ODD), zipped(files), population="P0010001").graph
    assert graph.population.tolist() == list(range(1000, 13_000, 1000))
    firsts = [graph.columns[name].numbers[0] for name in ("P0020001", "H0010003", "P0050010")]
    assert firsts == [1071, 1146, 1009]
    assert "P.L. 94-171" in refusal(read, zipped(files))
    assert "whole zip" in refusal(join, graph, files["ia000012020.pl"])
    assert "cut short" in refusal(
        join, graph, zipped(files | {"ia000012020.pl": files["ia000012020.pl"][:2000]})
    )
