"""Districtr's files number districts from 0, and its pages show them from 1."""

import re
from collections.abc import Mapping
from typing import Any

from burstfront.errors import Notice
from burstfront.maps.columns import as_label
from burstfront.maps.numerals import number_label, parse_number
from burstfront.maps.readers.grids import Row

# The title of the ids names the place, its units and how many districts it has.
_ID_TITLE = re.compile(r"id-(?:.*-(\d+)-)?.*", re.IGNORECASE)
_OWN_MEMBERS = {"idColumn", "placeId", "problem"}
_RENUMBERED = Notice(
    "districts_renumbered",
    "Districtr's files number districts from 0. They were numbered as Districtr shows them.",
)


def as_districtr_shows(labels: Row, id_title: str, notices: list[Notice]) -> Row:
    """The labels of a table, from 1 if it is Districtr's and nobody has renumbered it."""
    title = _ID_TITLE.fullmatch(id_title)
    if title is None:
        return labels
    numbers = set(map(parse_number, set(labels)))
    if 0 not in numbers and (title[1] is None or int(title[1][:9]) in numbers):
        return labels
    return _renumbered(labels, {}, notices)


def shown_labels(
    document: Mapping[str, Any], values: list[Any], notices: list[Notice]
) -> list[Any]:
    """The labels of a plan in JSON, as Districtr shows them if the document is its own."""
    parts = document.get("parts")
    shown = {
        as_label(part.get("id")): as_label(part["displayNumber"])
        for part in (parts if isinstance(parts, list) else ())
        if isinstance(part, dict) and "displayNumber" in part
    }
    is_own = "assignment" in document and _OWN_MEMBERS & document.keys()
    # Only Districtr puts each district in a list, but a script may have renumbered them.
    is_listed = parts or any(isinstance(value, list) for value in values)
    labels = [next(iter(value), None) if isinstance(value, list) else value for value in values]
    if shown or is_own or (is_listed and 0 in labels):
        return _renumbered(list(map(as_label, labels)), shown, notices)
    return labels


def _renumbered(labels: Row, shown: Mapping[str | None, str | None], notices: list[Notice]) -> Row:
    numbers = {old: parse_number(old) for old in set(labels)}
    new = {old: number_label(n + 1) for old, n in numbers.items() if n is not None and n >= 0}
    renumbered = [shown.get(label) or new.get(label, label) for label in labels]
    if renumbered != labels:
        notices.append(_RENUMBERED)
    return renumbered
