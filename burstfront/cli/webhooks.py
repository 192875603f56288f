"""`burstfront webhooks`: URLs that a service calls when a map or job ends."""

from __future__ import annotations

import itertools
from collections.abc import Sequence
from typing import TYPE_CHECKING

import click

from burstfront.cli.options import server_options
from burstfront.cli.output import show, show_list, tell
from burstfront.client.paths import path_of

if TYPE_CHECKING:
    from burstfront.client.api import Client


@click.group()
def webhooks() -> None:
    """Have a URL called when a map or job ends."""


@webhooks.command()
@click.argument("receiver", metavar="URL")
@click.option(
    "--event",
    "events",
    multiple=True,
    help="job.succeeded, job.failed, job.cancelled, map.ready or map.failed. "
    "May be repeated. By default all.",
)
@server_options
def create(client: Client, receiver: str, events: Sequence[str], as_json: bool) -> None:
    """Add a webhook, and print the secret that signs its events."""
    created = client.create_webhook(receiver, events or None)
    tell(f"Created webhook {created['id']}. The secret is shown only this once.")
    show(created, created["secret"], as_json)


@webhooks.command("list")
@server_options
def list_webhooks(client: Client, as_json: bool) -> None:
    """List your webhooks."""
    show_list(client.webhooks(), ("id", "url", "events"), as_json)


@webhooks.command()
@click.argument("webhook_id")
@click.option("--limit", type=click.IntRange(1), default=50, show_default=True, help="How many.")
@server_options
def deliveries(client: Client, webhook_id: str, limit: int, as_json: bool) -> None:
    """List a webhook's latest deliveries, and how each went."""
    found = client.items(f"{path_of('webhooks', webhook_id)}/deliveries")
    fields = ("id", "type", "created_at", "status", "attempts", "error")
    show_list(itertools.islice(found, limit), fields, as_json)


@webhooks.command()
@click.argument("webhook_id")
@server_options
def delete(client: Client, webhook_id: str, as_json: bool) -> None:
    """Delete a webhook, and the events that still wait for it."""
    client.delete_webhook(webhook_id)
    show({"id": webhook_id}, "Deleted.", as_json)
