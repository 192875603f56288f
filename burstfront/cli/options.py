"""Options that several commands share."""

import functools
import json
import re
import shlex
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, BinaryIO

import click

from burstfront.errors import BurstfrontError

Command = Callable[..., None]
Pairs = tuple[tuple[str, str], ...]

DEFAULT_DATA = Path("burstfront-data")
EXISTING_FILE = click.Path(exists=True, dir_okay=False, path_type=Path)
OUT_FILE = click.Path(dir_okay=False, path_type=Path)
FOLDER = click.Path(file_okay=False, path_type=Path)

json_flag = click.option("--json", "as_json", is_flag=True, help="Print JSON, for scripts.")


def _together(*options: Callable[[Command], Command]) -> Callable[[Command], Command]:
    return lambda command: functools.reduce(lambda f, option: option(f), options[::-1], command)


def read_json(file: BinaryIO, what: str) -> dict[str, Any]:
    def refuse(constant: str) -> None:
        raise ValueError(f"{constant} is not a JSON number")

    try:
        content = json.loads(file.read(), parse_constant=refuse)
    except (ValueError, RecursionError) as error:
        raise BurstfrontError(f"{what} is not valid JSON: {error}.") from None
    if not isinstance(content, dict):
        raise BurstfrontError(f"{what} must hold one JSON object, in braces.")
    return content


def plan_source(text: str) -> dict[str, str]:
    """A plan as the command line names it: COLUMN, saved:ID, job:JOB or job:JOB/PLAN."""
    stored = re.fullmatch(r"saved:(?P<saved>\w+)|job:(?P<job>\w+)(?:/(?P<plan>\w+))?", text)
    return {k: v for k, v in stored.groupdict().items() if v} if stored else {"column": text}


def _pairs(_: click.Context, __: click.Parameter, given: Sequence[str]) -> dict[str, str]:
    found = {key: value for key, colon, value in (each.partition(":") for each in given) if colon}
    if len(found) < len(given):
        raise click.BadParameter("write each as KEY:VALUE, and each key once.")
    return found


metadata_option = functools.partial(
    click.option, "--metadata", metavar="KEY:VALUE", multiple=True, callback=_pairs
)
numbering_option = click.option(
    "--numbering",
    type=click.Choice(["plan", "geographic"]),
    help="`geographic` numbers the districts from north to south.",
)
encoding_option = click.option(
    "--encoding", help="Of text that is not Unicode, such as shift_jis or cp1250."
)

table_options = _together(
    click.option("--table-id", metavar="COL[,COL]", help="The table's column of unit ids."),
    encoding_option,
    click.option(
        "--rows", type=click.Choice(["sum"]), help="Add up the table's rows of each unit."
    ),
    click.option(
        "--pivot", metavar="COL[,COL]", help="For a long table: make columns of this one's values."
    ),
    click.option(
        "--decimal",
        type=click.Choice([".", ","]),
        help="The decimal mark, where 1.204 could be read both ways.",
    ),
)

map_options = _together(
    click.argument("file", metavar="MAP", type=EXISTING_FILE),
    click.option("--population", required=True, metavar="COL", help="Column of populations."),
    click.option("--id", metavar="COL[,COL]", help="Column of unit ids."),
    click.option("--attributes", type=EXISTING_FILE, help="CSV or xlsx table to join on the id."),
    table_options,
    click.option("--dissolve", is_flag=True, help="Rows that share an id become one unit."),
    click.option("--sum-columns", metavar="COL,COL", help="With --dissolve: columns to add up."),
    click.option("--crs", help="Coordinate system, such as EPSG:4269, to use over the file's."),
    click.option("--layer", help="Layer of the map, or else sheet of the table, to read."),
    click.option(
        "--adjacency",
        type=click.Choice(["rook", "queen"]),
        default="rook",
        show_default=True,
        help="With queen, units that meet at a point are neighbours.",
    ),
    click.option(
        "--islands",
        type=click.Choice(["link", "refuse"]),
        default="link",
        show_default=True,
        help="What to do with a map in several pieces.",
    ),
)


def plan_file_options(flag: str) -> Callable[[Command], Command]:
    """How to read a plan file that is given as --`flag`."""
    helps = {
        "column": "column of districts",
        "table-id": "column of unit ids",
        "layer": "sheet or layer",
        "crs": "coordinate system",
    }
    return _together(
        *(
            click.option(
                f"--{flag}-{name}",
                f"plan_{name.replace('-', '_')}",
                help=f"The --{flag} file's {text}.",
            )
            for name, text in helps.items()
        )
    )


name_option = click.option(
    "--name", help="The map's name, which titles the viewer.  [default: the file's]"
)
edge_options = _together(
    click.option("--add-edge", nargs=2, multiple=True, metavar="ID ID", help="Join two units."),
    click.option("--remove-edge", nargs=2, multiple=True, metavar="ID ID", help="Part two units."),
)

level_option = click.option(
    "--level",
    type=click.Choice(["units", "blocks"]),
    help="Write CSV with a row for each unit, or for each block of the layer of blocks.",
)


def _layers(_: click.Context, __: click.Parameter, given: Pairs) -> list[dict[str, Any]]:
    try:
        return [{"file": file, **dict(map(_field, shlex.split(text)))} for file, text in given]
    except ValueError as error:
        raise click.BadParameter(f"{error}. Close each quote.") from None


def _columns(_: click.Context, __: click.Parameter, given: Pairs) -> list[dict[str, Any]]:
    """The fields that are given for one name belong together."""
    columns: dict[str, dict[str, Any]] = {}
    for name, text in given:
        columns.setdefault(name, {"name": name}).update([_field(text)])
    return list(columns.values())


def _field(text: str) -> tuple[str, object]:
    name, equals, value = text.partition("=")
    if not equals:
        raise click.BadParameter(f"write {text!r} as FIELD=VALUE.")
    name = name.strip().replace("-", "_")
    if name == "id_prefix" and value.isdecimal():
        return name, int(value)
    return name, {"true": True, "false": False}.get(value, value) if name == "replace" else value


addition_options = _together(
    click.option(
        "--add-layer",
        "layers",
        type=(EXISTING_FILE, str),
        multiple=True,
        callback=_layers,
        metavar="FILE FIELDS",
        help="Lay a file over the map, with fields such as 'as=counts columns=DEM,REP'.",
    ),
    click.option(
        "--add-column",
        "columns",
        nargs=2,
        multiple=True,
        callback=_columns,
        metavar="NAME FIELD",
        help="Make a column, by 'formula=A + B', id_prefix=5 or join=A,B; or give it title=TEXT.",
    ),
)

preset_option = click.option(
    "--preset", metavar="NAME", help="A request from docs/requests.md, which the rest overrides."
)
_request_options = _together(
    click.option("--districts", type=int, metavar="K", help="Number of districts."),
    preset_option,
    click.option(
        "--spec",
        type=click.File("rb"),
        metavar="FILE",
        help="Job request in JSON, without `map`; - reads standard input. Options override it.",
    ),
    click.option("--tolerance", type=float, help="Largest deviation; 0.01, the default, is 1%."),
    click.option(
        "--start",
        metavar="PLAN",
        multiple=True,
        help="A column. For `optimize` a plan file too; on a service, saved:ID or job:JOB[/PLAN].",
    ),
    click.option(
        "--improve", metavar="PLAN", help="In place of --start: find plans near it and better."
    ),
    click.option("--method", help="hybrid (the default), short_bursts or sample."),
    click.option("--runs", type=int, help="Searches to run, merged into one frontier."),
    click.option("--cooperate", is_flag=True, default=None, help="The runs share what they find."),
    click.option("--samples", type=int, help="Also score so many ordinary plans, to compare."),
    click.option("--seed", type=int, help="The same seed and bursts give the same frontier."),
    click.option("--seconds", type=float, help="Stop each run after this CPU time.  [default: 30]"),
    click.option("--bursts", type=int, help="Stop each run after this many bursts."),
)


def request_options(command: Command) -> Command:
    """Give a command `request`: a job request without its map."""

    @_request_options
    @functools.wraps(command)
    def with_request(spec: BinaryIO | None, start: tuple[str, ...], **others: Any) -> None:
        def take(*names: str) -> dict[str, Any]:
            return {name: value for name in names if (value := others.pop(name)) is not None}

        request = read_json(spec, "The --spec file") if spec else {}
        request.pop("map", None)  # so that a job's own `request` can be given back as it is
        request |= take("districts", "tolerance", "method", "runs", "cooperate", "samples", "seed")
        if start:
            request["start"] = [*map(plan_source, start)]
        request |= {name: plan_source(plan) for name, plan in take("improve").items()}
        if stop := take("seconds", "bursts"):
            request["stop"] = stop
        if "districts" not in request:
            raise click.UsageError("Missing option '--districts'.")
        if preset := others.pop("preset"):
            from burstfront.spec.presets import preset_request

            request = preset_request(preset) | request
        command(request=request, **others)

    return with_request


expires_in_option = click.option(
    "--expires-in", type=float, metavar="SECONDS", help="Make it stop working after this time."
)
tile_arguments = _together(*(click.argument(name, type=click.IntRange(0)) for name in "zxy"))

_server_options = _together(
    click.option("--url", envvar="BURSTFRONT_URL", show_envvar=True, help="The service."),
    click.option("--key", envvar="BURSTFRONT_KEY", show_envvar=True, help="Your API key."),
    click.option(
        "--data",
        type=FOLDER,
        help=f"Use the credentials that `up` wrote in this folder.  [default: {DEFAULT_DATA}]",
    ),
    json_flag,
)


def server_options(command: Command) -> Command:
    """Give a command `client` and `as_json`."""

    @_server_options
    @functools.wraps(command)
    def with_client(url: str | None, key: str | None, data: Path | None, **others: Any) -> None:
        from burstfront.client.api import Client

        with Client(*_address(url, key, data)) as client:
            command(client=client, **others)

    return with_client


def optional_server_options(command: Command) -> Command:
    """As `server_options`, but `client` is None unless the command line names a service."""

    @_server_options
    @functools.wraps(command)
    def with_client(url: str | None, key: str | None, data: Path | None, **others: Any) -> None:
        source = click.get_current_context().get_parameter_source("url")
        if data is None and source is not click.ParameterSource.COMMANDLINE:
            return command(client=None, **others)
        from burstfront.client.api import Client

        with Client(*_address(url, key, data)) as client:
            return command(client=client, **others)

    return with_client


def _address(url: str | None, key: str | None, data: Path | None) -> tuple[str, str]:
    """A folder's key is only ever sent to that folder's own stack."""
    if data:
        # A folder named on the command line outranks the environment.
        source = click.get_current_context().get_parameter_source
        url = url if source("url") is click.ParameterSource.COMMANDLINE else None
        key = key if source("key") is click.ParameterSource.COMMANDLINE else None
    if url:
        if not key:
            raise click.UsageError("Give your key with BURSTFRONT_KEY or --key.")
        return url, key
    path = (data or DEFAULT_DATA) / "credentials.json"
    if not path.exists():
        raise click.UsageError(
            f"Name a service with --url and --key, or start `burstfront up`: there is no {path}."
        )
    with path.open("rb") as file:
        saved = read_json(file, str(path))
    return saved.get("url", ""), key or saved.get("key", "")
