"""A reader: it makes the calls that an API process sends, one at a time, until that hangs up."""

import contextlib
import os
import pickle
import sys
import tempfile
import threading
import time
import traceback
from multiprocessing.connection import Connection
from pathlib import Path

from burstfront.disk import blamed_if_full

_NICENESS = 2


def _answer(call: bytes) -> bytes:
    """The result and the error, of which one is None."""
    try:
        function, path, arguments = pickle.loads(call)
        # The API removes this folder, even if it has to kill this process.
        tempfile.tempdir = os.environ["TMPDIR"] = str(path.parent)
        with blamed_if_full():
            return pickle.dumps((function(path, *arguments), None))
    except Exception as error:
        trace = traceback.format_exc()
        error.add_note(trace)
        try:
            pickle.loads(answer := pickle.dumps((None, error)))
        except Exception:
            return pickle.dumps((None, RuntimeError(trace)))
        return answer


def _end_with(parent: int) -> None:
    while os.getppid() == parent:
        time.sleep(1)
    os._exit(1)


def main() -> None:
    threading.Thread(target=_end_with, args=(os.getppid(),), daemon=True).start()
    os.nice(_NICENESS)
    with contextlib.suppress(OSError):  # If memory runs out, Linux is to kill this first.
        Path("/proc/self/oom_score_adj").write_text("1000")
    api = Connection(int(sys.argv[1]))
    with contextlib.suppress(EOFError, ConnectionError, KeyboardInterrupt):
        while True:
            api.send_bytes(_answer(api.recv_bytes()))


if __name__ == "__main__":
    main()
