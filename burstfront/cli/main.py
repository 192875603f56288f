"""The command group, and how failures become messages and exit codes."""

import sys
from enum import IntEnum
from typing import Any, NoReturn

import click

from burstfront.cli import signals
from burstfront.cli.accounts import keys, usage, users
from burstfront.cli.database import create_admin, migrate
from burstfront.cli.demo import demo
from burstfront.cli.jobs import jobs
from burstfront.cli.maps import maps
from burstfront.cli.optimize import optimize
from burstfront.cli.output import tell, with_flags
from burstfront.cli.plans import plans
from burstfront.cli.score import score
from burstfront.cli.up import up
from burstfront.cli.webhooks import webhooks
from burstfront.client.errors import ApiError, UnreachableError
from burstfront.errors import BurstfrontError
from burstfront.version import __version__


class Exit(IntEnum):
    """2, for a wrong command line, is click's."""

    FAILED = 1
    TRY_LATER = 3
    NOT_ALLOWED = 4
    TIMED_OUT = 5
    INTERRUPTED = signals.INTERRUPTED


def _exit_code(error: BurstfrontError) -> Exit:
    status = error.status if isinstance(error, ApiError) else 0
    if isinstance(error, UnreachableError) or status in (429, 502, 503, 504):
        return Exit.TRY_LATER
    return Exit.NOT_ALLOWED if status in (401, 403) else Exit.FAILED


def _fail(message: str, code: Exit) -> NoReturn:
    tell(message)
    sys.exit(code)


class _Commands(click.Group):
    def invoke(self, ctx: click.Context) -> Any:
        arguments = list(ctx.args)
        try:
            return super().invoke(ctx)
        except BurstfrontError as error:
            unsaid = (
                f"{e.pointer}: {e.detail}" for e in error.errors if e.detail not in str(error)
            )
            message = "\n  ".join([f"Error: {error}", *unsaid])
            has_spec = any(each.startswith("--spec") for each in arguments)
            _fail(with_flags(message, self._invoked(ctx, arguments), has_spec), _exit_code(error))
        except TimeoutError as error:
            _fail(f"Error: {error}", Exit.TIMED_OUT)
        except BrokenPipeError:
            raise  # click ends quietly
        except OSError as error:
            subject = f"{error.filename}: " if error.filename else ""
            _fail(f"Error: {subject}{error.strerror or error}.", Exit.FAILED)
        except KeyboardInterrupt:
            _fail("Interrupted.", Exit.INTERRUPTED)

    def _invoked(self, ctx: click.Context, arguments: list[str]) -> click.Command | None:
        command = self.get_command(ctx, ctx.invoked_subcommand or "")
        while isinstance(command, click.Group) and arguments:
            command = command.get_command(ctx, arguments.pop(0))
        return command


@click.group(
    cls=_Commands,
    commands=[
        demo,
        optimize,
        score,
        up,
        maps,
        plans,
        jobs,
        users,
        keys,
        webhooks,
        usage,
        migrate,
        create_admin,
    ],
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(__version__, prog_name="burstfront")
def main() -> None:
    """Find Pareto frontiers of electoral district plans.

    Exit codes: 1 refused or failed, 2 wrong command line, 3 service unavailable or busy,
    4 key not accepted, 5 timed out, 130 interrupted.
    """
