"""Results go to standard output, as text or as JSON; remarks go to standard error."""

import json
import logging
import re
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

import click

from burstfront.io.summaries import harmless, table
from burstfront.messages import NAME

# A name in backticks, or a pointer that opens a sentence.
_FIELD = re.compile(NAME.pattern + r"|(?<!\S)/(?:stop/)?([a-z_]+)(?=: )")


def tell(message: str) -> None:
    click.echo("\n".join(map(harmless, message.split("\n"))), err=True)


def with_flags(message: str, command: click.Command | None, has_spec: bool = True) -> str:
    """The message, with each field that the command has a flag for called by that flag.

    If the request may have come from a --spec file, JSON Pointers stay as they are.
    """
    flags = {
        option.name: max(option.opts, key=len)
        for option in (command.params if command else ())
        # In a message, `name` is a criterion's, and these others belong to a plan source.
        if isinstance(option, click.Option) and option.name not in ("name", "job", "plan")
    }
    return (NAME if has_spec else _FIELD).sub(
        lambda found: flags.get(found[found.lastindex or 0], found[0]), message
    )


def warn(warnings: Iterable[Mapping[str, Any]]) -> None:
    for warning in warnings:
        context = click.get_current_context(silent=True)
        command = None if context is None else context.command
        tell(f"Warning: {with_flags(warning['detail'], command)}")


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
