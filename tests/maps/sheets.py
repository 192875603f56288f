"""Tables of the town's units, as people and programs save them."""

import gzip
from functools import partial

import openpyxl
import pandas
import pyogrio

from burstfront.maps.limits import DEFAULT_LIMITS
from burstfront.maps.options import PlanOptions, TableOptions
from burstfront.maps.plans.files import read_plan
from burstfront.maps.tables.joins import join_table
from burstfront.maps.tables.keys import MapKeys
from tests.maps.files import (
    IDS,
    warnings_of,
    with_file,
    written,
    zipped,
)


def rows_of(ids=IDS, key="GEOID", **columns):
    return [[key, *columns], *map(list, zip(ids, *columns.values(), strict=True))]


def text(rows, delimiter=",", ending="\n"):
    return "".join(delimiter.join(map(str, row)) + ending for row in rows)


def workbook(*sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    return written(book.save, ".xlsx")


def frame_of(rows):
    return pandas.DataFrame(rows[1:], columns=rows[0])


def dbase(rows):
    write = partial(pyogrio.write_dataframe, frame_of(rows), driver="ESRI Shapefile")
    return written(write, ".dbf")


def join(graph, content, id_column=None, keep=(), limits=DEFAULT_LIMITS, **options):
    keys = MapKeys(graph.unit_ids, id_column, graph.columns)
    stated = TableOptions(**options)
    found = with_file(content, lambda path: join_table(keys, path, stated, limits, keep))
    return found.columns, found.warnings


def plan_in(graph, content, **options):
    if stated := {name: options.pop(name) for name in vars(PlanOptions()) if name in options}:
        options["options"] = PlanOptions(**stated)
    plan, notices = with_file(content, lambda path: read_plan(graph, path, **options))
    return [plan.labels[district] for district in plan.assignment], warnings_of(notices)


SAVED = {
    "plain": text,
    "byte-order mark": lambda rows: text(rows).encode("utf-8-sig"),
    "UTF-16": lambda rows: text(rows, "\t", "\r\n").encode("utf-16"),
    "UTF-16 unmarked": lambda rows: text(rows).encode("utf-16-le"),
    "Latin-1": lambda rows: text(rows).encode("cp1252"),
    "mixed encodings": lambda rows: text(rows[:2]).encode("cp1252") + text(rows[2:]).encode(),
    "stray NUL": lambda rows: text(rows).replace("\n", "\0\n", 2),
    "semicolons": lambda rows: text(rows, ";"),
    "stated separator": lambda rows: "sep=;\n" + text(rows, ";"),
    "pipes": lambda rows: text(rows, "|"),
    "padded": lambda rows: text(rows, " , "),
    "quoted": lambda rows: text([[f'"{cell}"' for cell in row] for row in rows]),
    "title": lambda rows: "Wards, as of 2020\n\n" + text(rows),
    "footnote": lambda rows: text(rows) + "\nSource: the town clerk\n",
    "empty rows": lambda rows: text(rows, ending="\n,,\n\n"),
    "trailing separators": lambda rows: text(rows, ending=",,\n"),
    "CR CR LF": lambda rows: text(rows, ending="\r\r\n"),
    "CR": lambda rows: text(rows, ending="\r"),
    "reversed rows": lambda rows: text([rows[0], *rows[:0:-1]]),
    "id last": lambda rows: text([row[::-1] for row in rows]),
    "files joined": lambda rows: text([*rows[:6], rows[0], *rows[6:]]),
    "gzipped": lambda rows: gzip.compress(text(rows).encode()),
    "zipped": lambda rows: zipped({"README.txt": "Hello", "a/table.txt": text(rows)}),
    "dBASE": dbase,
    "Parquet": lambda rows: frame_of(rows).to_parquet(),
    "JSON records": lambda rows: frame_of(rows).to_json(orient="records"),
    "xlsx": workbook,
    "xlsx, second sheet": lambda rows: workbook([["Notes"]], [["Wards"], [], *rows]),
}
