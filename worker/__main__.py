"""`python -m burstfront.worker`: a search worker, an ingest worker or the sweep."""

import argparse
import contextlib
import gc
import os
import threading
from collections.abc import Callable
from pathlib import Path

from burstfront import startup
from burstfront.settings import Settings

from .stopping import Shutdown

# On a shared machine, answering requests and ingesting come before searching.
_SEARCH_NICENESS = 5


def _search(settings: Settings, shutdown: Shutdown, on_ready: Callable[[], None]) -> None:
    with startup.importing():
        from .app import consume
        from .search import SearchWorker
    worker = SearchWorker(settings, shutdown.is_asked)
    gc.freeze()  # Walking the loaded kernels would stall a slice now and then.
    _lower_priority()
    consume(worker, shutdown, on_ready)


def _ingest(settings: Settings, shutdown: Shutdown, on_ready: Callable[[], None]) -> None:
    with startup.importing():
        from .app import consume
        from .ingest import IngestWorker
    consume(IngestWorker(settings, shutdown.is_asked), shutdown, on_ready)


def _sweep(settings: Settings, _: Shutdown, on_ready: Callable[[], None]) -> None:
    with startup.importing():
        from .deliveries import Deliverer
        from .sweep import Sweep
    sweep = Sweep(settings)
    sweep.database.give_up_on_a_frozen_server()
    threading.Thread(target=Deliverer(settings).run, daemon=True).start()
    on_ready()
    sweep.run()


def _lower_priority() -> None:
    """Linux may share the cores between sessions first, so a session of its own is lowered too."""
    os.nice(_SEARCH_NICENESS)
    if os.getsid(0) == os.getpid():
        with contextlib.suppress(OSError):
            Path("/proc/self/autogroup").write_text(str(_SEARCH_NICENESS))


def main() -> None:
    """Each role imports only what it needs: numba, GDAL or neither."""
    roles: dict[str, Callable[..., None]] = {"search": _search, "ingest": _ingest, "sweep": _sweep}
    parser = argparse.ArgumentParser(prog="python -m burstfront.worker", description=__doc__)
    parser.add_argument("role", choices=roles)
    parser.add_argument("--ready-file", type=Path, help="a file to create once it can work")
    arguments = parser.parse_args()
    ready_file = arguments.ready_file
    on_ready = ready_file.touch if ready_file else lambda: None
    roles[arguments.role](startup.configure(), Shutdown(), on_ready)


if __name__ == "__main__":
    main()
