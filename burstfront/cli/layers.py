"""`burstfront maps`: the commands that add layers and columns to a map, and delete them."""

from __future__ import annotations

import shlex
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from burstfront.cli.options import EXISTING_FILE, server_options
from burstfront.cli.output import show, warn
from burstfront.io.summaries import table

if TYPE_CHECKING:
    from burstfront.client.api import Client

_KINDS = click.Choice(["counts", "points", "regions", "communities", "blocks"])
_title_option = click.option("--title", help="What pages and packets call the column.")
_replace_option = click.option("--replace", is_flag=True, help="Replace columns of the same name.")


@click.command("add-layer")
@click.argument("map_id")
@click.argument("file", metavar="FILE", type=EXISTING_FILE)
@click.option("--as", "kind", type=_KINDS, required=True, help="What the file holds.")
@click.option("--name", help="Of the new column or layer. For counts, a prefix.")
@_title_option
@click.option("--columns", metavar="COL,COL", help="The counts, or a table's longitude,latitude.")
@click.option("--column", metavar="COL", help="The file's column of labels, or of block ids.")
@click.option("--weight", metavar="COL", help="The map's column to share by, or blocks' people.")
@click.option(
    "--partial",
    type=click.Choice(["area", "all", "none"]),
    help="The counts that the map gets of a polygon that it covers in part.  [default: area]",
)
@click.option("--table-id", metavar="COL", help="For blocks: the file's column of unit ids.")
@_replace_option
@click.option("--layer", help="Layer or sheet to read, if the file has several.")
@click.option("--crs", help="Coordinate system, such as EPSG:4269, to use over the file's.")
@click.option("--encoding", help="Of the file's text, such as cp1250.")
@click.option("--decimal", type=click.Choice([".", ","]), help="The decimal mark.")
@server_options
def add_layer(
    client: Client, map_id: str, file: Path, kind: Any, as_json: bool, **options: Any
) -> None:
    """Lay another file over a map: counts, points, regions, communities or blocks."""
    changed = client.add_layer(map_id, file, kind, **options)
    warn(changed["report"]["warnings"])
    rows = [
        (total["column"], *(f"{total[part]:,.0f}" for part in ("in_file", "on_map", "outside")))
        for total in changed["report"]["totals"]
    ]
    text = table([("column", "in the file", "on the map", "outside"), *rows])
    show(changed, text if rows else f"Added {options['name'] or kind}.", as_json)


@click.command("add-column")
@click.argument("map_id")
@click.argument("name")
@click.option("--formula", help="Of each unit's own values, such as 'VAP - WVAP'.")
@click.option("--id-prefix", type=int, metavar="N", help="The first N characters of each id.")
@click.option("--join", metavar="COL,COL", help="These columns' labels, put together.")
@_title_option
@_replace_option
@server_options
def add_column(client: Client, map_id: str, name: str, as_json: bool, **options: Any) -> None:
    """Make a column from a map's own. With --title alone, give a column a title."""
    changed = client.add_column(map_id, name, **options)
    warn(changed["report"]["warnings"])
    show(changed, f"Columns: {', '.join(changed['columns'])}", as_json)


def command_for(map_id: str, name: str, **fields: object) -> str:
    """The command that adds an offered column."""
    options = [word for f in fields for word in (f"--{f.replace('_', '-')}", str(fields[f]))]
    return shlex.join(["burstfront", "maps", "add-column", map_id, name, *options])


@click.command("delete-column")
@click.argument("map_id")
@click.argument("name")
@server_options
def delete_column(client: Client, map_id: str, name: str, as_json: bool) -> None:
    """Delete a column of a map. Jobs that exist keep it."""
    client.delete_column(map_id, name)
    show({"name": name}, "Deleted.", as_json)


@click.command("delete-layer")
@click.argument("map_id")
@click.argument("name")
@server_options
def delete_layer(client: Client, map_id: str, name: str, as_json: bool) -> None:
    """Delete a layer of communities, or the layer `blocks`."""
    client.delete_layer(map_id, name)
    show({"name": name}, "Deleted.", as_json)


COMMANDS = (add_layer, add_column, delete_column, delete_layer)
