"""Results go to standard output, as text or as JSON; remarks go to standard error."""

import json
import logging
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

import click

PLANS_SHOWN = 30


def _harmless(text: str) -> str:
    """Names come from files and other users, and must not steer the terminal."""
    return "".join(each if each.isprintable() else ascii(each)[1:-1] for each in text)


def tell(message: str) -> None:
    click.echo("\n".join(map(_harmless, message.split("\n"))), err=True)


def warn(warnings: Iterable[Mapping[str, Any]]) -> None:
    for warning in warnings:
        tell(f"Warning: {warning['detail']}")


def report_stack_events() -> None:
    logger = logging.getLogger("burstfront.stack")
    logger.addHandler(logging.StreamHandler())
    logger.setLevel(logging.INFO)
    logger.propagate = False


def show(document: Any, text: str, as_json: bool) -> None:
    click.echo(json.dumps(document, indent=2) if as_json else text)


def show_saved(path: Path, as_json: bool) -> None:
    show({"file": str(path)}, f"Wrote {path}", as_json)


def _cell(value: object) -> str:
    if isinstance(value, list):
        return ",".join(map(_cell, value))
    if isinstance(value, dict) and "name" in value:
        return _cell(value["name"])
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return f"{value:.5g}" if abs(value) < 10_000 else f"{value:,.0f}"
    if isinstance(value, int):
        return f"{value:,}"
    return "-" if value is None else _harmless(str(value))


def table(rows: Iterable[Sequence[object]]) -> str:
    cells = [[_cell(value) for value in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in cells)


def show_list(items: Iterable[Mapping[str, Any]], fields: Sequence[str], as_json: bool) -> None:
    listed = list(items)
    show(listed, table([fields, *([item[name] for name in fields] for item in listed)]), as_json)


def frontier_text(frontier: Mapping[str, Any], limit: int | None = None) -> str:
    """The plans and their scores, and how the starting plan compares."""
    names = [objective["name"] for objective in frontier["objectives"]]
    plans, starts = frontier["plans"], frontier["starts"]
    rows = [[plan["id"], *(plan["scores"][name] for name in names)] for plan in plans[:limit]]
    remarks = [f"... and {len(plans) - len(rows):,} more."] if len(rows) < len(plans) else []
    if len(starts) == 1:
        rows.append(["(start)", *(starts[0]["scores"][name] for name in names)])
        rivals = len(starts[0]["dominated_by"])
        remarks.append(f"Plans that dominate the start: {rivals:,} of {len(plans):,}.")
    if frontier["thinned"]:
        remarks.append("The frontier was thinned. Raise max_plans to keep more of it.")
    return "\n".join([table([["plan", *names], *rows]), *remarks])
