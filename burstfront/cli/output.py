"""Results go to standard output, as text or as JSON; remarks go to standard error."""

import json
import logging
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

import click

from burstfront.io.summaries import harmless, table


def tell(message: str) -> None:
    click.echo("\n".join(map(harmless, message.split("\n"))), err=True)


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


def show_list(items: Iterable[Mapping[str, Any]], fields: Sequence[str], as_json: bool) -> None:
    listed = list(items)
    show(listed, table([fields, *([item[name] for name in fields] for item in listed)]), as_json)
