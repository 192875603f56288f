"""`burstfront up`: the whole service in the foreground."""

import contextlib
import os
import time
from pathlib import Path

import click

from burstfront.cli.options import DEFAULT_DATA, FOLDER
from burstfront.cli.output import report_stack_events
from burstfront.cli.signals import interrupt_once
from burstfront.local.machine import usable_cores


@click.command()
@click.option(
    "--data",
    type=FOLDER,
    default=DEFAULT_DATA,
    show_default=True,
    help="Folder for the database, the logs and credentials.json.",
)
@click.option(
    "--port",
    type=click.IntRange(0, 65535),
    help="Port of the API; 0 for any.  [default: the folder's last one, or 8000, if free]",
)
@click.option(
    "--workers",
    type=click.IntRange(0, 128),
    help="Searches that run at once.  [default: one per core, up to 8]",
)
def up(data: Path, port: int | None, workers: int | None) -> None:
    """Run the service on this machine until Ctrl-C.

    Starts a private PostGIS and Redis, the API and the workers, all on loopback, and restarts
    any that dies. BURSTFRONT_DATABASE_URL and BURSTFRONT_REDIS_URL name servers to use instead.
    """
    interrupt_once()
    report_stack_events()
    workers = min(usable_cores(), 8) if workers is None else workers
    with contextlib.suppress(KeyboardInterrupt):
        from burstfront.stack.local import Stack

        with Stack(data, os.environ, port, workers) as stack:
            click.echo(f"Burstfront is ready at {stack.url}/")
            click.echo(f"  Administrator's key: in {stack.folder.credentials}")
            click.echo(f"  Logs: {stack.folder.log('*')}")
            while True:
                time.sleep(1)
    click.echo("Stopped.", err=True)
