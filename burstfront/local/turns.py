"""Which of a job's runs a thread takes next, and the snapshots that cooperating runs wait for."""

import threading

from burstfront.search.run import Run

_RECHECK_SECONDS = 0.1


class Turns:
    """The run that has published least goes first. It never waits for one that is ahead of it."""

    def __init__(self, runs: int) -> None:
        self._changed = threading.Condition()
        self._idle = set(range(runs))
        # The count of snapshots of each run that has not ended.
        self._published = dict.fromkeys(range(runs), 0)
        self._snapshots: dict[int, dict[int, bytes]] = {}

    def take(self, interrupted: threading.Event) -> int | None:
        """Waits for a run that can go on. None once all have ended."""
        with self._changed:
            while self._published and not interrupted.is_set():
                count, index = min(((self._published[n], n) for n in self._idle), default=(0, None))
                if index is not None and count - 1 <= min(self._published.values()):
                    self._idle.remove(index)
                    return index
                self._changed.wait(_RECHECK_SECONDS)
        return None

    def give_back(self, index: int, run: Run | None) -> None:
        """`run` is None if it has ended."""
        with self._changed:
            if run is None:
                del self._published[index]
            else:
                self._idle.add(index)
                self._published[index] = run.published
                if run.snapshot is not None:
                    self._snapshots.setdefault(run.published, {})[index] = run.snapshot
            self._snapshots.pop(min(self._published.values(), default=0) - 2, None)
            self._changed.notify_all()

    def snapshots_for(self, index: int, number: int) -> list[bytes]:
        with self._changed:
            return [each for run, each in sorted(self._snapshots[number].items()) if run != index]
