"""`burstfront users`, `keys` and `usage`."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

import click

from burstfront.cli.options import expires_in_option, server_options
from burstfront.cli.output import show, show_list, tell
from burstfront.client.paths import path_of
from burstfront.io.summaries import table

if TYPE_CHECKING:
    from burstfront.client.api import Client


def show_new_key(what: str, created: Mapping[str, Any], as_json: bool) -> None:
    tell(f"Created {what} {created['id']}. The key is shown only this once.")
    show(created, created["key"], as_json)


@click.group()
def users() -> None:
    """Manage a service's users. For administrators."""


@users.command("create")
@click.argument("name")
@click.option("--admin", is_flag=True, help="Let this user manage users.")
@server_options
def create_user(client: Client, name: str, admin: bool, as_json: bool) -> None:
    """Create a user, and print their first key."""
    created = client.request("POST", "/v1/users", {"name": name, "admin": admin})
    show_new_key("user", created, as_json)


@users.command("list")
@server_options
def list_users(client: Client, as_json: bool) -> None:
    """List the users."""
    show_list(client.items("/v1/users"), ("id", "name", "admin", "disabled"), as_json)


@users.command()
@click.argument("user_id")
@server_options
def disable(client: Client, user_id: str, as_json: bool) -> None:
    """Stop a user's keys, links and work. Their data stays."""
    user = client.request("PATCH", path_of("users", user_id), {"disabled": True})
    show(user, "Disabled.", as_json)


@users.command()
@click.argument("user_id")
@server_options
def enable(client: Client, user_id: str, as_json: bool) -> None:
    """Undo `disable`."""
    user = client.request("PATCH", path_of("users", user_id), {"disabled": False})
    show(user, "Enabled.", as_json)


@users.command("delete")
@click.argument("user_id")
@click.confirmation_option(prompt="Delete this user with all their maps, jobs and plans?")
@server_options
def delete_user(client: Client, user_id: str, as_json: bool) -> None:
    """Delete a user and all that they own. This cannot be undone."""
    client.request("DELETE", path_of("users", user_id))
    show({"id": user_id}, "Deleted.", as_json)


@users.command()
@click.argument("user_id")
@click.option("--waiting-jobs", type=int, help="Jobs queued or running.")
@click.option("--cpu-seconds", type=int, help="CPU time of one job.")
@click.option("--cpu-seconds-per-day", type=int, help="CPU time of all jobs, from midnight UTC.")
@click.option("--stored-bytes", type=int, help="Maps, jobs and saved plans together.")
@click.option("--requests-per-minute", type=int, help="Requests to the API.")
@click.option("--reset", is_flag=True, help="Return the others to the server's defaults.")
@server_options
def quotas(client: Client, user_id: str, reset: bool, as_json: bool, **limits: int | None) -> None:
    """Set a user's quotas, and print them."""
    changes = {name: limit for name, limit in limits.items() if reset or limit is not None}
    user = client.request("PATCH", path_of("users", user_id), {"quotas": changes})
    show(user, table(user["quotas"].items()), as_json)


@click.group()
def keys() -> None:
    """Create, list and revoke your API keys."""


@keys.command("create")
@click.argument("name", default="")
@click.option(
    "--scope",
    "scopes",
    type=click.Choice(["read", "write"]),
    multiple=True,
    help="What it may do. May be repeated. By default, what your key may.",
)
@expires_in_option
@server_options
def create_key(
    client: Client, name: str, scopes: Sequence[str], expires_in: float | None, as_json: bool
) -> None:
    """Create a key, and print it. NAME says what it is for."""
    created = client.create_key(name, scopes=scopes or None, expires_in=expires_in)
    show_new_key("key", created, as_json)


@keys.command("list")
@server_options
def list_keys(client: Client, as_json: bool) -> None:
    """List your keys."""
    fields = ("id", "name", "prefix", "created_at", "scopes", "expires_at", "created_by")
    show_list(client.items("/v1/keys"), fields, as_json)


@keys.command()
@server_options
def audit(client: Client, as_json: bool) -> None:
    """List each time that an administrator made a key for you."""
    events = list(client.items("/v1/audit"))
    fields = ("key", "prefix", "created_by")
    rows = ([each["created_at"], *(each["data"][name] for name in fields)] for each in events)
    show(events, table([("created_at", *fields), *rows]), as_json)


@keys.command()
@click.argument("key_id")
@server_options
def revoke(client: Client, key_id: str, as_json: bool) -> None:
    """Revoke a key, at once."""
    client.request("DELETE", path_of("keys", key_id))
    show({"id": key_id}, "Revoked.", as_json)


@click.command()
@server_options
def usage(client: Client, as_json: bool) -> None:
    """Show your quotas, and how much of them you use."""
    found = client.request("GET", "/v1/usage")
    rows = [(name, found["used"].get(name), limit) for name, limit in found["quotas"].items()]
    show(found, table([("quota", "used", "limit"), *rows]), as_json)
