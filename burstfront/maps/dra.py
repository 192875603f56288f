"""The columns of Dave's Redistricting's files, whose names follow one scheme.

`datasets.E_24_PRES.Dem` in its GeoJSON is `E_24_PRES_Dem` in its tables: the kind of data, the
year, the dataset and the field.
"""

import re
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from burstfront.errors import Notice, name_some
from burstfront.maps.census import COUNTY, begin_with_counties
from burstfront.maps.columns import number_column, text_column
from burstfront.maps.graph import Column, DualGraph

_NAME = re.compile(r"(?:datasets\.)?([TVE])_(\d\d(?:-\d\d)?)_([A-Z][A-Z0-9_]*)[._]([A-Z][a-z]\w*)")
_DATASETS = {
    "CENS": "",
    "CENS_ADJ": "adjusted",
    "VAP": "",
    "VAP_NH": "Hispanic apart",
    "CVAP": "",
    "COMP": "composite",
    "PRES": "president",
    "SEN": "US Senate",
    "CONG": "US House",
    "GOV": "governor",
    "LTG": "lieutenant governor",
    "AG": "attorney general",
}
_FIELDS = {"Total": "All", "Dem": "Democratic", "Rep": "Republican"}
_COUNTED = {"T": "people", "V": "adults", "E": "votes"}
_VOTES = {"DEM": "Dem", "REP": "Rep"}
_ADULTS = {
    "VAP": "Total",
    "BVAP": "Black",
    "HVAP": "Hispanic",
    "AVAP": "Asian",
    "NVAP": "Native",
    "PVAP": "Pacific",
}


class _Name(NamedTuple):
    kind: str
    years: str
    dataset: str
    field: str


class RatingColumn(NamedTuple):
    """A column that the ratings' preset names: the file's `source`, less its column `less`."""

    name: str
    title: str
    source: str
    less: str | None = None

    @property
    def formula(self) -> str:
        return " - ".join(f'"{each}"' for each in (self.source, self.less) if each)


def column_titles(columns: Iterable[str]) -> dict[str, str]:
    return {column: _title(name) for column, name in _recognised(columns).items()}


def rating_columns(columns: Iterable[str]) -> list[list[RatingColumn]]:
    """Those of votes, and those of adults. The election is the latest composite, which the site
    also opens with, or else the latest for president."""
    names = _recognised(columns)

    def copies(fields: Mapping[str, str], found: Mapping[str, str]) -> list[RatingColumn]:
        if not found.keys() >= set(fields.values()):
            return []
        return [RatingColumn(new, _title(names[found[f]]), found[f]) for new, f in fields.items()]

    votes = copies(_VOTES, _latest(names, "E", "COMP") or _latest(names, "E", "PRES"))
    adults = copies(_ADULTS, found := _latest(names, "V", "VAP"))
    if adults and "White" in found:
        title = _title(names[found["Total"]]._replace(field="Minority"))
        adults.append(RatingColumn("MVAP", title, found["Total"], found["White"]))
    return [each for each in (votes, adults) if each]


def completed(graph: DualGraph, notices: list[Notice]) -> DualGraph:
    """A map that has just been read, with titles and all that the site's ratings need."""
    names = _recognised(graph.columns)
    given = {n: values for n in names if (values := graph.columns[n].numbers) is not None}
    if not given:
        return graph
    # The files leave a dataset out where there is nothing to count.
    is_empty = graph.population == 0
    gaps = {name: is_gap for name in given if (is_gap := np.isnan(given[name]) & is_empty).any()}
    numbers = given | {name: np.where(is_gap, 0, given[name]) for name, is_gap in gaps.items()}
    if gaps:
        detail = f"Where nobody lives, blanks were taken as 0 in {name_some(list(gaps))}."
        notices.append(Notice("blanks_filled", detail))

    columns = {**graph.columns, **{name: number_column(numbers[name]) for name in gaps}}
    titles, taken = column_titles(columns), set(map(str.casefold, columns))

    def add(new: Mapping[str, Column], new_titles: Mapping[str, str]) -> None:
        columns.update(new)
        titles.update(new_titles)
        listed = ", ".join(f"{name} = {title}" for name, title in new_titles.items())
        detail = f"Added for the ratings of Dave's Redistricting: {listed}."
        notices.append(Notice("columns_added", detail, columns=list(new)))

    for wanted in rating_columns(given):
        # Half of a set would be compared with the file's own columns, perhaps of another year.
        if not any(each.name.casefold() in taken for each in wanted):
            add(_made(graph, wanted, numbers, notices), {each.name: each.title for each in wanted})
    if COUNTY.name.casefold() not in taken and begin_with_counties(graph.unit_ids):
        counties = text_column([each[: COUNTY.id_prefix] for each in graph.unit_ids])
        add({COUNTY.name: counties}, {COUNTY.name: COUNTY.title})
    return replace(graph, columns=columns, titles=titles)


def _made(
    graph: DualGraph,
    wanted: list[RatingColumn],
    numbers: Mapping[str, np.ndarray],
    notices: list[Notice],
) -> dict[str, Column]:
    sources = {name: numbers[name] for c in wanted for name in (c.source, c.less) if name}
    names, is_blank = [each.name for each in wanted], np.isnan([*sources.values()]).any(axis=0)
    if ids := [graph.unit_ids[unit] for unit in np.flatnonzero(is_blank).tolist()]:
        detail = (
            f"For {name_some(names)}, blanks were taken as 0 in these units, where "
            f"{graph.population[is_blank].sum():,.0f} people live: {name_some(ids)}."
        )
        notices.append(Notice("blanks_filled", detail, ids, columns=names))
    filled = {name: np.nan_to_num(values) for name, values in sources.items()}
    return {
        each.name: number_column(filled[each.source] - (filled[each.less] if each.less else 0))
        for each in wanted
    }


def _recognised(columns: Iterable[str]) -> dict[str, _Name]:
    return {name: _Name(*found.groups()) for name in columns if (found := _NAME.fullmatch(name))}


def _latest(names: Mapping[str, _Name], kind: str, dataset: str) -> dict[str, str]:
    """The columns of one year, by their fields."""
    alike = {c: n for c, n in names.items() if (n.kind, n.dataset) == (kind, dataset)}
    years = max((n.years for n in alike.values()), key=lambda y: (y[-2:], y), default=None)
    return {name.field: column for column, name in alike.items() if name.years == years}


def _title(name: _Name) -> str:
    words = re.sub("(?<=.)[A-Z]", lambda capital: f" {capital[0].lower()}", name.field)
    source = f"20{name.years} {_DATASETS.get(name.dataset, name.dataset)}".strip()
    counted = "adult citizens" if name.dataset == "CVAP" else _COUNTED[name.kind]
    return f"{_FIELDS.get(name.field, words)} {counted} ({source})"
