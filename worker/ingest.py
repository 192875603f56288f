"""Turning an upload into a map, in a child process.

The child gives its memory back when it ends, a crash in GDAL takes only the child, and the lease
is renewed however long the child holds the interpreter.
"""

import contextlib
import ctypes
import gzip
import logging
import multiprocessing
import multiprocessing.connection
import os
import shutil
import signal
import sys
import tempfile
import threading
from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import pyogrio  # noqa: F401  Loaded once here, so that no child has to.
from sqlalchemy.exc import SQLAlchemyError
from sqlalchemy.orm import Session

from burstfront import disk
from burstfront.disk import DiskFull, blamed_if_full, scratch_folder
from burstfront.errors import BurstfrontError
from burstfront.maps.ingest import UnitMap, read_map
from burstfront.maps.options import MapOptions
from burstfront.store.cache import response_cache
from burstfront.store.cache.memory_cache import MemoryCache
from burstfront.store.database.models import Map
from burstfront.store.errors import LeaseLost, MapChanged
from burstfront.store.maps import ingests, uploads
from burstfront.store.maps.stored_map import StoredMap
from burstfront.store.problem_details import problem_of
from burstfront.store.queue import leases
from burstfront.store.queue.leases import Lease
from burstfront.viewer.outlines import encode_outlines

from .base import Crashed, HandBack, Worker, is_blameless, reason_for
from .tiles import draw_crowded_tiles

log = logging.getLogger(__name__)

_POLL_SECONDS = 0.1
_OUTAGE, _LEASE_LOST, _DISK_FULL = 75, 76, 77
_REASON_FILE, _STORED_FILE = "reason", "stored"
_MOST_MAPS_WAITING_FOR_TILES = 4


class IngestWorker(Worker):
    work = leases.INGESTS
    subject = "map"
    advice = "Save the file again or in another format; if it is very large, tell the operator."

    def do(self, lease: Lease) -> None:
        with scratch_folder("burstfront-ingest-") as folder:
            code = self._run_child(lease, Path(folder))
            reason_file = Path(folder, _REASON_FILE)
            reason = reason_file.read_text() if reason_file.exists() else None
        with contextlib.suppress(SQLAlchemyError, MapChanged, OSError):
            self._start_drawing_tiles(lease.key[0])
        if code == _LEASE_LOST:
            raise LeaseLost
        if code == _DISK_FULL:
            raise DiskFull
        if code == _OUTAGE or (code and self.stopping()):
            raise HandBack
        if reason:
            raise Crashed(reason)
        if code:
            cause = "was killed, perhaps for memory" if code == -signal.SIGKILL else "crashed"
            raise Crashed(f"the process that read it {cause} (code {code})")

    def fail(self, session: Session, lease: Lease, error: Mapping[str, Any]) -> None:
        ingests.fail(session, lease, error)

    def _start_drawing_tiles(self, map_id: str) -> None:
        """In a child, so that no upload waits for it. Each child waits for the earlier ones."""
        with self.database.statements() as session:
            row = session.get(Map, map_id)
        if row is None or row.status != "ready" or not row.has_shapes or not row.units:
            return
        units, crowd = row.units, self.settings.crowded_tile_units
        earlier = [child.sentinel for child in multiprocessing.active_children()]
        if units <= crowd or len(earlier) >= _MOST_MAPS_WAITING_FOR_TILES:
            return

        def draw() -> None:
            self.database.leave_connections_to_parent()
            signal.signal(signal.SIGTERM, signal.SIG_DFL)
            threading.Thread(target=_end_with_parent, daemon=True).start()
            for sentinel in earlier:
                multiprocessing.connection.wait([sentinel])
            draw_crowded_tiles(self.database, map_id, units, crowd)
            self.database.close()

        if StoredMap(self.database, MemoryCache(0), map_id, row.revision).manifest.geographic:
            multiprocessing.get_context("fork").Process(target=draw, daemon=True).start()

    def _run_child(self, lease: Lease, folder: Path) -> int | None:
        context = multiprocessing.get_context("fork")
        child = context.Process(target=self._as_child, args=(lease, folder))
        child.start()
        with self.keeping(lease) as lost:
            while child.is_alive() and not lost.is_set() and not self.stopping():
                child.join(_POLL_SECONDS)
        if lost.is_set():
            child.join(_POLL_SECONDS)  # It may have just released the lease itself.
        is_stored = (folder / _STORED_FILE).exists()
        while is_stored and child.is_alive() and not self.stopping():
            child.join(_POLL_SECONDS)  # It still has the outlines to keep.
        child.kill()
        child.join()
        code = 0 if is_stored else child.exitcode
        child.close()
        return _LEASE_LOST if code and lost.is_set() else code

    def _as_child(self, lease: Lease, folder: Path) -> None:
        self.database.leave_connections_to_parent()
        for number in (signal.SIGTERM, signal.SIGINT):
            signal.signal(number, signal.SIG_IGN)  # The parent decides.
        threading.Thread(target=_end_with_parent, args=(folder,), daemon=True).start()
        tempfile.tempdir = os.environ["TMPDIR"] = str(folder)
        try:
            with blamed_if_full():
                self._ingest(lease, folder)
        except DiskFull:
            sys.exit(_DISK_FULL)
        except LeaseLost:
            sys.exit(_LEASE_LOST)
        except Exception as error:
            if is_blameless(error):
                sys.exit(_OUTAGE)
            log.exception("The ingest failed", extra=self.fields(lease))
            (folder / _REASON_FILE).write_text(reason_for(error))
            sys.exit(1)
        finally:
            self.database.close()

    def _ingest(self, lease: Lease, folder: Path) -> None:
        (map_id,) = lease.key
        with self.database.statements() as session:
            row = session.get(Map, map_id)
            path = uploads.fetch(session, map_id, "file", folder)
            table = uploads.fetch(session, map_id, "attributes", folder)
        if row is None or path is None:
            raise LeaseLost
        try:
            found = read_map(path, MapOptions(**row.options), table, self.settings.limits)
            _release_free_memory()
            # Storing mostly waits for PostgreSQL, so the two go side by side.
            with ThreadPoolExecutor(1) as pool:
                pool.submit(self._keep_outlines, map_id, found)
                ingests.store(self.database, lease, found, self.settings)
                with contextlib.suppress(OSError):
                    (folder / _STORED_FILE).touch()
        except BurstfrontError as error:
            if disk.is_cause_of(error) or disk.is_full():
                raise DiskFull from error
            with self.database.transaction() as session:
                ingests.fail(session, lease, problem_of(error))
            log.info("Map refused", extra=self.fields(lease))
        else:
            log.info("Map ready", extra={**self.fields(lease), "units": len(found.graph.unit_ids)})

    def _keep_outlines(self, map_id: str, found: UnitMap) -> None:
        """So that a large map's first reader need not wait. If this fails, the API makes them."""
        if found.shapes is None:
            return
        try:
            # Shapely locks the array that it works on, so each thread needs its own.
            outlines = encode_outlines(found.graph, found.shapes.copy(), found.geographic)
            key = response_cache.outlines_key(map_id, ingests.FIRST_REVISION)
            response_cache.keep(self.database, key, gzip.compress(outlines, 1))
        except Exception as error:
            log.info("Could not keep the outlines", extra={"cause": type(error).__name__})


def _release_free_memory() -> None:
    """glibc keeps what reading has freed, about as much as the map, where threads cannot use it."""
    if trim := getattr(ctypes.CDLL(None), "malloc_trim", None):
        trim(0)


def _end_with_parent(folder: Path | None = None) -> None:
    if parent := multiprocessing.parent_process():
        multiprocessing.connection.wait([parent.sentinel])
        if folder:
            shutil.rmtree(folder, ignore_errors=True)
        os._exit(_LEASE_LOST)
