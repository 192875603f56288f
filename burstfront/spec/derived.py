"""Columns that are made from a map's own: by a formula, from its ids, or from several labels."""

from collections.abc import Callable, Collection
from itertools import chain
from typing import Annotated, Any, Self

import numpy as np
from pydantic import BeforeValidator, Field, model_validator
from scipy.special import ndtr

from burstfront.errors import InvalidInput, InvalidRequest, Notice, name_some
from burstfront.maps.census import implied_regions
from burstfront.maps.changes import Change, check_new_columns
from burstfront.maps.columns import complete_numbers, find_column, number_column, text_column
from burstfront.maps.dra import rating_columns
from burstfront.maps.graph import Column, DualGraph
from burstfront.maps.numerals import missing_codes
from burstfront.spec.apportionment import Numbers
from burstfront.spec.checks.columns import name_units
from burstfront.spec.fields import NO_NUL, WHOLE, Strict, Text, omitted_if_none, refusal
from burstfront.spec.formula import MAX_LENGTH, Op, Step, parse_formula
from burstfront.spec.regions import read_regions

_BETWEEN_LABELS = " / "
_OF_ONE: dict[str, Callable[[Numbers], Any]] = {
    "NEGATE": np.negative,
    "ABS": np.abs,
    "SQRT": np.sqrt,
    "EXP": np.exp,
    "LOG": np.log,
    "NORMAL_CDF": ndtr,
}
_OF_TWO: dict[str, Callable[[Numbers, Numbers], Any]] = {
    "ADD": np.add,
    "SUBTRACT": np.subtract,
    "MULTIPLY": np.multiply,
    "DIVIDE": lambda left, right: np.where(right == 0, 0, left / right),
    "LESS": np.less,
    "LESS_EQUAL": np.less_equal,
    "GREATER": np.greater,
    "GREATER_EQUAL": np.greater_equal,
    "EQUAL": np.equal,
    "NOT_EQUAL": np.not_equal,
    "MIN": np.minimum,
    "MAX": np.maximum,
    "POW": np.power,
}


def _listed(value: object) -> object:
    return [name.strip() for name in value.split(",")] if isinstance(value, str) else value


class NewColumn(Strict):
    """One of `formula`, `id_prefix` and `join`. With none, it gives a column its `title`."""

    name: Text
    formula: str | None = omitted_if_none(
        "Of each unit's own values, written as for the criterion `formula`.",
        min_length=1,
        max_length=MAX_LENGTH,
        pattern=NO_NUL,
    )
    id_prefix: Annotated[int, WHOLE] | None = omitted_if_none(
        "So many characters from the start of each unit's id.", ge=1, le=255
    )
    join: (
        Annotated[list[Text], Field(min_length=2, max_length=8), BeforeValidator(_listed)] | None
    ) = omitted_if_none("Columns whose labels are put together. Blank where any of them is.")
    title: str | None = omitted_if_none(
        "What pages and packets call the column. An empty one removes it.",
        max_length=255,
        pattern=NO_NUL,
    )
    replace: bool = Field(
        False, description="Replace a column of this name.", exclude_if=lambda value: not value
    )

    @model_validator(mode="after")
    def _has_one_source(self) -> Self:
        sources = sum(each is not None for each in (self.formula, self.id_prefix, self.join))
        if sources > 1 or (not sources and self.title is None):
            raise refusal("Give one of `formula`, `id_prefix` and `join`, or only a `title`.")
        if not self.name.strip():
            raise refusal("Give the column a `name` that is not blank.", "name")
        return self


def offered_columns(graph: DualGraph) -> list[NewColumn]:
    """Those that the map's ids or Dave's Redistricting's columns imply, and that it lacks."""
    offers = [NewColumn(**region._asdict()) for region in implied_regions(graph.unit_ids)]
    for each in chain(*rating_columns(graph.columns)):
        fields = {"name": each.name, "formula": each.formula, "title": each.title}
        offers.append(NewColumn.model_validate(fields))
    taken = set(map(str.casefold, graph.columns))
    return [each for each in offers if each.name.casefold() not in taken]


def derive_column(graph: DualGraph, wanted: NewColumn, fixed: Collection[str]) -> Change:
    """`fixed` are the columns of the ids and the population."""
    name, title = wanted.name.strip(), (wanted.title or "").strip()
    notices: list[Notice] = []
    field = next((f for f in ("formula", "id_prefix", "join") if getattr(wanted, f)), "name")
    try:
        if wanted.formula:
            column = _by_formula(graph, wanted.formula, name, notices)
        elif wanted.id_prefix:
            column = _by_prefix(graph, wanted.id_prefix, name, notices)
        elif wanted.join:
            column = _by_joining(graph, wanted.join)
        else:
            return Change(titles={find_column(graph.columns, name): title})
    except (InvalidInput, InvalidRequest) as error:
        raise InvalidRequest.at(f"/{field}", error.detail) from None
    check_new_columns(graph, {name: column}, fixed, wanted.replace)
    return Change({name: column}, warnings=notices, titles={name: title} if title else {})


def _by_formula(graph: DualGraph, text: str, name: str, notices: list[Notice]) -> Column:
    stack: list[Numbers] = []
    is_blank, by_zero, is_undefined = np.zeros((3, len(graph.unit_ids)), bool)
    for step in parse_formula(text).steps:
        with np.errstate(all="ignore"):
            if step.op.name in _OF_ONE:
                value = _OF_ONE[step.op.name](stack.pop())
            elif step.op.name in _OF_TWO:
                right = stack.pop()
                by_zero |= (right == 0) & (step.op is Op.DIVIDE)
                value = _OF_TWO[step.op.name](stack.pop(), right)
            else:
                value = _operand(graph, step)
                is_blank |= np.isnan(value)
        is_undefined |= ~np.isfinite(value)
        stack.append(value.astype(np.float64))
    if (is_undefined := is_undefined & ~is_blank).any():
        raise InvalidInput(
            f"The formula has no finite value for these units: {name_units(graph, is_undefined)}. "
            "Keep what `log`, `sqrt` and `pow` take within their range, for example with `max`."
        )
    for code, chosen, finding in (
        ("blank_values", is_blank, "is blank for these units, which lack a value that it needs"),
        ("division_by_zero", by_zero & ~is_blank, "takes a division by 0 as 0 for these units"),
    ):
        if ids := [graph.unit_ids[unit] for unit in np.flatnonzero(chosen).tolist()]:
            notices.append(Notice(code, f"'{name}' {finding}: {name_some(ids)}.", ids))
    return number_column(np.where(is_blank, np.nan, stack[0] + 0.0))


def _operand(graph: DualGraph, step: Step) -> Numbers:
    units = len(graph.unit_ids)
    if step.op is Op.NUMBER:
        return np.full(units, step.number)
    if step.op is Op.COLUMN:
        name = find_column(graph.columns, step.column)
        column = graph.columns[name]
        if column.numbers is None:
            return complete_numbers(column, name, graph.unit_ids)
        if (is_code := missing_codes(column.numbers)).any():
            raise InvalidInput(
                f"The column '{name}' has a code for missing data for these units: "
                f"{name_units(graph, is_code)}. Replace the codes with real values."
            )
        return column.numbers
    if graph.area is None or graph.shared_length is None or graph.outer_length is None:
        raise InvalidInput("This map has no areas or border lengths. Upload it as polygons.")
    if step.op is Op.AREA:
        return graph.area
    return graph.outer_length + np.bincount(
        graph.edges.ravel(), graph.shared_length.repeat(2), units
    )


def _by_prefix(graph: DualGraph, length: int, name: str, notices: list[Notice]) -> Column:
    if short := [each for each in graph.unit_ids if len(each) < length]:
        raise InvalidInput(
            f"These ids have fewer than {length} characters: {name_some(short)}. "
            "Use a shorter `id_prefix`."
        )
    lengths = set(map(len, graph.unit_ids))
    if all(map(str.isdecimal, graph.unit_ids)) and (len(lengths) > 1 or lengths == {14}):
        detail = (
            f"'{name}' may be wrong: ids such as {min(graph.unit_ids, key=len)} look as if they "
            "have lost a leading zero. If so, upload the map with its ids as text."
        )
        notices.append(Notice("ids_doubtful", detail))
    return text_column([each[:length] for each in graph.unit_ids])


def _by_joining(graph: DualGraph, names: list[str]) -> Column:
    regions = [read_regions(graph, name) for name in names]
    rows, of_unit = np.unique([each.of_unit for each in regions], axis=1, return_inverse=True)
    labels = [
        _BETWEEN_LABELS.join(each.names[n] for each, n in zip(regions, row, strict=True))
        if min(row) >= 0
        else None
        for row in rows.T.tolist()
    ]
    if len(set(labels) - {None}) < len(labels) - labels.count(None):
        raise InvalidInput(
            f"Some labels hold '{_BETWEEN_LABELS}', so that different ones would read alike. "
            "Join other columns, such as the regions' codes."
        )
    return Column([labels[each] for each in of_unit.ravel().tolist()], None)
