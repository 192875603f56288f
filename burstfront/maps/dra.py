"""The columns of Dave's Redistricting's files, whose names follow one scheme.

`datasets.E_24_PRES.Dem` in its GeoJSON is `E_24_PRES_Dem` in its tables: the kind of data, the
year, the dataset and the field.
"""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from burstfront.errors import Notice, name_some
from burstfront.maps.census import implied_regions
from burstfront.maps.columns import number_column, text_column
from burstfront.maps.graph import Column, DualGraph

_NAME = re.compile(r"(?:datasets\.)?([TVE])_(\d\d(?:-\d\d)?)_([A-Z][A-Z0-9_]*)[._]([A-Z][a-z]\w*)")
_DATASETS = {
    "CENS": "census",
    "CENS_ADJ": "census, adjusted",
    "ACS": "American Community Survey",
    "VAP": "census",
    "VAP_NH": "census, not Hispanic",
    "CVAP": "citizens",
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
_OTHER_GROUPS = ("Hispanic", "Asian", "Native", "Pacific")
_MINORITY = "Minority"


class _Name(NamedTuple):
    kind: str
    years: str
    dataset: str
    field: str


def column_titles(columns: Iterable[str]) -> dict[str, str]:
    return {column: _title(name) for column, name in _recognised(columns).items()}


def completed(graph: DualGraph, notices: list[Notice]) -> DualGraph:
    """A map that has just been read, with titles and all that the site's ratings need."""
    if not _recognised(graph.columns):
        return graph
    columns = {**graph.columns, **(filled := _filled(graph.columns, graph.population == 0))}
    if filled:
        detail = f"Where nobody lives, blanks were taken as 0 in {name_some(list(filled))}."
        notices.append(Notice("blanks_filled", detail))
    columns |= (added := _missing(graph.unit_ids, columns))
    if added:
        detail = f"The file is one of Dave's Redistricting's. Added {name_some(list(added))}."
        notices.append(Notice("columns_added", detail))
    titles = column_titles(columns) | {name: "County" for name in added if name == "COUNTY"}
    return replace(graph, columns=columns, titles=titles)


def _missing(unit_ids: Sequence[str], columns: Mapping[str, Column]) -> dict[str, Column]:
    """What the site's ratings need and its files leave out: counties, and all minority adults."""
    adults = _latest(columns, "V", "VAP")
    total, white = (columns[adults[f]].numbers if f in adults else None for f in ("Total", "White"))
    if total is None or white is None:
        return {}
    added = {adults["Total"].removesuffix("Total") + _MINORITY: number_column(total - white)}
    for region in implied_regions(unit_ids)[:1]:
        added[region.name] = text_column([each[: region.id_prefix] for each in unit_ids])
    taken = set(map(str.casefold, columns))
    return {name: column for name, column in added.items() if name.casefold() not in taken}


def _filled(columns: Mapping[str, Column], is_empty: np.ndarray) -> dict[str, Column]:
    """Where nobody lives, a dataset that is left out is 0."""
    blanks = {
        name: (numbers, np.isnan(numbers) & is_empty)
        for name in _recognised(columns)
        if (numbers := columns[name].numbers) is not None
    }
    return {
        name: number_column(np.where(is_blank, 0, numbers))
        for name, (numbers, is_blank) in blanks.items()
        if is_blank.any()
    }


def rating_columns(columns: Sequence[str]) -> dict[str, str]:
    """The column for each part in the ratings, by the names that the preset gives them.

    The election is the latest composite, as on the site, or else the latest for president.
    """
    adults = _latest(columns, "V", "VAP")
    votes = _latest(columns, "E", "COMP") or _latest(columns, "E", "PRES")
    parts = {
        "DEM": votes.get("Dem"),
        "REP": votes.get("Rep"),
        "VAP": adults.get("Total"),
        "BVAP": adults.get("Black"),
        **{f"{group[0]}VAP": adults.get(group) for group in _OTHER_GROUPS},
        "MVAP": adults.get(_MINORITY),
        "COUNTY": next((name for name in columns if name.upper() == "COUNTY" and adults), None),
    }
    return {part: column for part, column in parts.items() if column}


def _recognised(columns: Iterable[str]) -> dict[str, _Name]:
    return {name: _Name(*found.groups()) for name in columns if (found := _NAME.fullmatch(name))}


def _latest(columns: Iterable[str], kind: str, dataset: str) -> dict[str, str]:
    """The columns of one year, by their fields."""
    names = {
        c: n for c, n in _recognised(columns).items() if (n.kind, n.dataset) == (kind, dataset)
    }
    years = max((n.years for n in names.values()), key=lambda y: (y[-2:], y), default=None)
    return {name.field: column for column, name in names.items() if name.years == years}


def _title(name: _Name) -> str:
    group = _FIELDS.get(name.field) or re.sub(
        "(?<=.)[A-Z]", lambda m: f" {m[0].lower()}", name.field
    )
    years = " to ".join(f"20{year}" for year in name.years.split("-"))
    return f"{group} {_COUNTED[name.kind]}, {years} {_DATASETS.get(name.dataset, name.dataset)}"
