import pytest

from burstfront.export.sheets import assignment_csv
from burstfront.maps.plans import plan_from_assignment, plan_from_column, plan_labels
from burstfront.maps.plans.files import read_plan
from tests.maps.files import FORMATS, HALVES, read, square, town, warnings_of, with_file
from tests.maps.layering import add, refused, shapes

UNITS = [f"01003{number:06}" for number in range(12)]
BLOCKS = [f"0100301010010{number:02}" for number in range(36)]
TOWN = read(town(GEOID=UNITS))
ROWS = [(block, UNITS[n // 3], [80, 1, 1][n % 3]) for n, block in enumerate(BLOCKS)]
PLAN = {block: HALVES[n // 3] for n, block in enumerate(BLOCKS)}


def table(header, rows, delimiter=","):
    return "\n".join(delimiter.join(map(str, row)) for row in filter(None, [header, *rows]))


FILES = {
    "plain": table(["block", "unit", "people"], ROWS),
    "no header": table(None, [(unit, block) for block, unit, _ in ROWS]),
    "two headers": "Codes,,Counts\n" + table(["block", "unit", "people"], ROWS),
    "a short first row": table(["b", "u", "note"], [ROWS[0][:2], *ROWS[1:]]),
    "lost zeros": table(["b", "u"], [(int(block), int(unit)) for block, unit, _ in ROWS]),
    "the Census Bureau's": table(
        ["BLOCKID", "COUNTYFP", "DISTRICT"], [(b, "003", unit[5:]) for b, unit, _ in ROWS], "|"
    ),
    "a whole state": table(["b", "u"], [*(row[:2] for row in ROWS), ("0" * 14 + "1", "other")]),
    "polygons": FORMATS["shapefile"](
        shapes(
            [
                square(x, y + third / 3, 1, 1 / 3)
                for y in range(3)
                for x in range(4)
                for third in range(3)
            ],
            GEOID20=BLOCKS,
            NAME=[f"Block {n}" for n in range(36)],
        )
    ),
}
WITH_BLOCKS = add(TOWN, FILES["plain"], "blocks").graph


@pytest.mark.parametrize("name", FILES)
def test_a_plan_goes_out_in_block_ids(name):
    graph = add(TOWN, FILES[name], "blocks").graph
    rows = b"".join(assignment_csv(graph, plan_from_column(graph, "HALF")[0], level="blocks"))
    assert rows.decode().split() == table(["GEOID", "District"], PLAN.items()).split()


@pytest.mark.parametrize(
    "content",
    [
        table(["GEOID20", "District"], PLAN.items()),
        table(None, PLAN.items(), "|"),
        table(["GEOID", "District"], zip(UNITS, HALVES, strict=True)),
        {"assignment": PLAN},
    ],
)
def test_a_plan_comes_in_by_blocks_or_by_units(content):
    plan, _ = with_file(content, lambda path: read_plan(WITH_BLOCKS, path, id_column="GEOID"))
    assert plan_labels(plan) == HALVES


def test_a_divided_unit_follows_its_people_or_else_its_blocks():
    divided = PLAN | {BLOCKS[0]: 2, BLOCKS[3]: "ZZZ"}
    plan, notices = plan_from_assignment(WITH_BLOCKS, divided)
    assert plan_labels(plan) == HALVES
    assert f"first: {UNITS[0]}. " in warnings_of(notices)["units_divided"]
    assert "about 401 people" in warnings_of(notices)["units_divided"]
    assert UNITS[1] in warnings_of(notices)["blocks_unassigned"]
    weighted = add(TOWN, FILES["plain"], "blocks", weight="people").graph
    assert plan_labels(plan_from_assignment(weighted, divided)[0]) == [2, *HALVES[1:]]
    cut_short = dict(list(PLAN.items())[:-3])
    assert UNITS[-1] in refused(plan_from_assignment, WITH_BLOCKS, cut_short)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (FILES["plain"] + f"\n{BLOCKS[0]},{UNITS[1]},0", "more than one unit"),
        (FILES["plain"] + f"\n,{UNITS[1]},0", "has no id"),
        (table(["b", "u"], [("1.00301E+13", unit) for unit in UNITS]), "rounded"),
        (table(["b", "u"], [(block, "elsewhere") for block in BLOCKS]), "Only 0 of"),
        (table(["b"], [[block] for block in BLOCKS]), "needs a column"),
        (
            table(["a", "b", "u"], [(f"a{n}", f"b{n}", UNITS[n // 3]) for n in range(36)]),
            "`column`",
        ),
    ],
)
def test_refusals(content, words):
    assert words in refused(add, TOWN, content, "blocks")


def test_a_point_between_semicolons_groups_thousands():
    content = table(["b", "u", "people"], [(*row[:2], "1.204") for row in ROWS], ";")
    assert set(add(TOWN, content, "blocks", weight="people").graph.load_blocks().people) == {1204}


def test_only_a_map_of_blocks_needs_no_layer():
    plan = plan_from_column(TOWN.graph, "HALF")[0]
    assert "no layer of blocks" in refused(assignment_csv, TOWN.graph, plan, level="blocks")
    of_blocks = read(town(GEOID=BLOCKS[:12])).graph
    assert BLOCKS[11].encode() in b"".join(assignment_csv(of_blocks, plan, level="blocks"))
