"""`burstfront maps`: the maps on a service."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from burstfront.cli import layers
from burstfront.cli.options import (
    EXISTING_FILE,
    OUT_FILE,
    encoding_option,
    map_options,
    name_option,
    optional_server_options,
    server_options,
    table_options,
    tile_arguments,
)
from burstfront.cli.output import show, show_list, show_saved, tell, warn
from burstfront.client.paths import path_of, tile_path, with_query
from burstfront.io.summaries import table

if TYPE_CHECKING:
    from burstfront.client.api import Client

_FIELDS = ("id", "name", "status", "units", "edges", "population", "visibility")


@click.group(commands=list(layers.COMMANDS))
def maps() -> None:
    """Upload, list and delete maps on a service."""


@maps.command()
@map_options
@name_option
@server_options
def upload(client: Client, file: Path, as_json: bool, **options: Any) -> None:
    """Upload a map, wait until it is ready, and print its id."""
    ready = client.upload(file, **options)
    warn(ready["warnings"])
    tell(f"Ready: {ready['units']:,} units and {ready['edges']:,} edges.")
    show(ready, ready["id"], as_json)


@maps.command()
@click.argument("file", metavar="MAP", type=EXISTING_FILE)
@click.option("--layer", help="Layer to read, if the file has several.")
@encoding_option
@optional_server_options
def columns(client: Client | None, file: Path, as_json: bool, **options: str | None) -> None:
    """List a file's columns, and the likeliest population and id.

    The file is read on this machine, unless --url or --data names a service. Nothing is stored.
    """
    if client is None:
        from burstfront.local.sources import file_columns

        found = file_columns(file, **options)
    else:
        found = client.columns(file, **options)
    likely = {found["population"]: "population", found["id"]: "id"}
    rows = [
        (each["name"], each["total"], each["example"], likely.get(each["name"]))
        for each in found["columns"]
    ]
    show(found, table([("column", "total", "example", "likely"), *rows]), as_json)


@maps.command("join")
@click.argument("map_id")
@click.argument("file", metavar="TABLE", type=EXISTING_FILE)
@table_options
@click.option("--layer", help="Sheet to read, or table of an archive.")
@click.option("--replace", is_flag=True, help="Units without a row lose their values.")
@server_options
def join_table(client: Client, map_id: str, file: Path, as_json: bool, **options: Any) -> None:
    """Join the columns of a CSV or xlsx table to a map."""
    changed = client.join_table(map_id, file, **options)
    warn(changed.get("join", changed)["warnings"])
    if join := changed.get("join"):  # An older service does not report it.
        tell(f"The table has rows for {join['units_with_row']:,} of {changed['units']:,} units.")
        for kind in filter(join.get, ("added", "changed", "unchanged")):
            tell(f"{kind.capitalize()}: {', '.join(join[kind])}")
    show(changed, f"Columns: {', '.join(changed['columns'])}", as_json)


@maps.command("add-plan")
@click.argument("map_id")
@click.argument("file", metavar="PLAN", type=EXISTING_FILE)
@click.option("--name", required=True, help="The column to keep the plan in.")
@click.option("--table-id", metavar="COL[,COL]", help="The file's column of unit ids.")
@click.option("--column", metavar="COL", help="The file's column of districts.")
@click.option("--layer", help="Layer, table or sheet to read.")
@encoding_option
@click.option("--replace", is_flag=True, help="Overwrite a column that is no plan.")
@click.option("--crs", help="Coordinate system of the outlines, to use over the file's.")
@server_options
def add_plan(client: Client, map_id: str, file: Path, as_json: bool, **options: Any) -> None:
    """Add a plan to a map: a block assignment file, or the districts' outlines."""
    added = client.upload_plan(map_id, file, **options)
    warn(added["warnings"])
    show(added, f"Added {added['name']}, with {len(added['districts']):,} districts.", as_json)


@maps.command("list")
@click.option("--status", help="Only the maps with this status.")
@click.option("--name", help="Only those with this name.")
@click.option("--public", is_flag=True, help="The maps that every user can work on.")
@server_options
def list_maps(client: Client, public: bool, as_json: bool, **filters: str | None) -> None:
    """List your maps, or the public ones."""
    filters["visibility"] = "public" if public else None
    show_list(client.items(with_query("/v1/maps", **filters)), _FIELDS, as_json)


@maps.command()
@click.argument("map_id")
@click.option("--undo", is_flag=True, help="Make it private again.")
@server_options
def publish(client: Client, map_id: str, undo: bool, as_json: bool) -> None:
    """Let every user read a map, search it and save plans on it. For administrators."""
    changed = client.publish(map_id, not undo)
    show(changed, f"The map is {changed['visibility']}.", as_json)


@maps.command("show")
@click.argument("map_id")
@server_options
def show_map(client: Client, map_id: str, as_json: bool) -> None:
    """Show a map's size, columns and warnings."""
    found = client.request("GET", path_of("maps", map_id))
    rows = [(name, found[name]) for name in _FIELDS]
    rows.append(("columns", ", ".join(found["columns"])))
    rows += [("title", f"{name}: {title}") for name, title in found["titles"].items()]
    rows += [("layer", f"{n['name']}: {n['count']:,} {n['as']}") for n in found["layers"]]
    for offer in client.offered_columns(map_id) if found["status"] == "ready" else ():
        rows.append(("offered", layers.command_for(map_id, **offer)))
    rows += [("warning", warning["detail"]) for warning in found["warnings"]]
    if found["error"]:
        rows.append(("error", found["error"]["detail"]))
    show(found, table(rows), as_json)


@maps.command()
@click.argument("map_id")
@click.option("--bbox", metavar="W,S,E,N", help="Only the units that meet this box.")
@click.option("--out", type=OUT_FILE, required=True, help="The .geojson file to write.")
@server_options
def units(client: Client, map_id: str, bbox: str | None, out: Path, as_json: bool) -> None:
    """Save a map's units, with their columns."""
    path = with_query(f"{path_of('maps', map_id)}/units.geojson", bbox=bbox)
    show_saved(client.download(path, out), as_json)


@maps.command()
@click.argument("map_id")
@tile_arguments
@click.option("--out", type=OUT_FILE, required=True, help="The .mvt file to write.")
@server_options
def tile(client: Client, map_id: str, out: Path, as_json: bool, **zxy: int) -> None:
    """Save a vector tile of a map's units."""
    show_saved(client.download(tile_path(path_of("maps", map_id), **zxy), out), as_json)


@maps.command()
@click.argument("map_id")
@click.option("--cascade", is_flag=True, help="Delete your jobs and saved plans on it too.")
@server_options
def delete(client: Client, map_id: str, cascade: bool, as_json: bool) -> None:
    """Delete a map."""
    client.request("DELETE", path_of("maps", map_id) + ("?cascade=true" if cascade else ""))
    show({"id": map_id}, "Deleted.", as_json)
