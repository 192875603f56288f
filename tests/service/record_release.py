"""Record what this release stores, for later ones: `python -m tests.service.record_release`.

Run it when a release has a new schema revision. The records of released revisions never change.
"""

import json
import signal
import subprocess
import tempfile
from pathlib import Path

from burstfront.stack.faults import BreakableStack
from burstfront.stack.local import private_environment
from burstfront.store.database.schema import REVISION
from tests.service.helpers import LONG, plans_of, post_map, request_for, running, upload
from tests.support.api import Api

RELEASES = Path(__file__).parent / "releases"
OBJECTIVES = [{"criterion": "polsby_popper"}, {"criterion": "splits", "column": "ROWS"}]


def record(stack):
    user = Api(stack.url, stack.key).new_user()
    map_id = upload(user)["id"]
    request = request_for(map_id, start=[{"column": "HALF"}], objectives=OBJECTIVES, runs=2)
    done = user.run(**request)
    user.expect(200, "PATCH", f"/v1/maps/{map_id}/edges", json={"add": [["0000", "0505"]]})
    unfinished = [
        running(user, user.submit(**request_for(map_id, method=method, stop=LONG)))["id"]
        for method in ("hybrid", "short_bursts", "sample")
    ]
    plan = f"plans/{plans_of(user, done)[0]['id']}"
    parts = ("", "/frontier?assignments=true", "/history", "/starts/0", f"/{plan}")
    paths = [f"/v1/jobs/{done['id']}{part}" for part in parts]
    paths += [f"/v1/jobs/{each}{part}" for each in unfinished for part in parts[:2]]
    paths += [f"/v1/maps/{map_id}{part}" for part in ("", "/graph.json", "/units.geojson")]
    with stack.down("worker-1", signal.SIGTERM), stack.down("ingest", signal.SIGTERM):
        waiting = post_map(user).json()["id"]
        answers = {path: user.read(path) for path in paths}
        options = ["-Fc", "--no-owner", "--exclude-table-data=cached_answers"]
        options += ["-f", RELEASES / f"{REVISION}.dump", stack.database_url]
        subprocess.run([stack.postgres.programs / "pg_dump", *options], check=True)
    seen = {"user": user.id, "unfinished": unfinished, "upload": waiting, "answers": answers}
    (RELEASES / f"{REVISION}.json").write_text(json.dumps(seen, separators=(",", ":")) + "\n")


if __name__ == "__main__":
    RELEASES.mkdir(exist_ok=True)
    with (
        tempfile.TemporaryDirectory() as folder,
        BreakableStack(Path(folder), private_environment(slice_seconds=0.05), port=0) as started,
    ):
        record(started)
