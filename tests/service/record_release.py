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
from tests.support.api import Api, wait_until
from tests.support.receiver import receiver

RELEASES = Path(__file__).parent / "releases"
OBJECTIVES = [{"criterion": "polsby_popper"}, {"criterion": "splits", "column": "ROWS"}]
RULED = {
    "districts": 3,
    "members": [1, 1, 1],
    "start": [{"column": "THIRDS"}],
    "freeze": [1],
    "constraints": [{"criterion": "cut_edges", "max": 20}],
    "measures": [{"criterion": "core_retention", "column": "THIRDS"}],
}


def record(stack, hook):
    user = Api(stack.url, stack.key).new_user()
    hook.status = 500  # so that its event still waits
    webhook = {"url": hook.url, "events": ["job.succeeded"]}
    webhook = user.expect(201, "POST", "/v1/webhooks", json=webhook)
    reader = user.expect(201, "POST", "/v1/keys", json={"name": "reader", "scopes": ["read"]})
    map_id = upload(user)["id"]
    rows = "".join(f"{x:02}{y:02},{1 + (x > 1) + (x > 3)}\n" for x in range(6) for y in range(6))
    files = {"file": ("plan.csv", f"ID,District\n{rows}")}
    user.expect(201, "POST", f"/v1/maps/{map_id}/plans", files=files, data={"name": "THIRDS"})
    request = request_for(map_id, start=[{"column": "HALF"}], objectives=OBJECTIVES, runs=2)
    done = user.run(**request, name="Halves", metadata={"case": "7"})
    ruled = user.run(**request_for(map_id, **RULED))
    link = user.expect(201, "POST", f"/v1/jobs/{done['id']}/shares", json={"columns": ["ROWS"]})
    link = link["url"].removeprefix(stack.url)
    wait_until(lambda: hook.calls)
    user.expect(200, "PATCH", f"/v1/maps/{map_id}/edges", json={"add": [["0000", "0505"]]})
    unfinished = [
        running(user, user.submit(**request_for(map_id, method=method, stop=LONG)))["id"]
        for method in ("hybrid", "short_bursts", "sample")
    ]
    plan = f"plans/{plans_of(user, done)[0]['id']}"
    parts = ("", "/frontier?assignments=true", "/history", "/starts/0", f"/{plan}")
    paths = [f"/v1/jobs/{done['id']}{part}" for part in parts]
    paths += [f"/v1/jobs/{each}{part}" for each in unfinished for part in parts[:2]]
    paths += [f"/v1/jobs/{ruled['id']}{part}" for part in parts[:4]]
    paths += [
        f"{link}{part}" for part in ("/job", "/frontier", "/view/column?name=ROWS&kind=regions")
    ]
    paths += [f"/v1/maps/{map_id}{part}" for part in ("", "/graph.json", "/units.geojson")]
    with stack.down("worker-1", signal.SIGTERM), stack.down("ingest", signal.SIGTERM):
        waiting = post_map(user).json()["id"]
        answers = {path: user.read(path) for path in paths}
        options = ["-Fc", "--no-owner", "--exclude-table-data=cached_answers"]
        options += ["-f", RELEASES / f"{REVISION}.dump", stack.database_url]
        subprocess.run([stack.postgres.programs / "pg_dump", *options], check=True)
    seen = {"user": user.id, "unfinished": unfinished, "upload": waiting, "answers": answers}
    seen |= {"keys": {"write": user.key, "read": reader["key"]}, "webhook": webhook}
    (RELEASES / f"{REVISION}.json").write_text(json.dumps(seen, separators=(",", ":")) + "\n")


if __name__ == "__main__":
    RELEASES.mkdir(exist_ok=True)
    environment = private_environment(slice_seconds=0.05, webhook_allowed_hosts="127.0.0.1")
    with (
        receiver() as listening,
        tempfile.TemporaryDirectory() as folder,
        BreakableStack(Path(folder), environment, port=0) as started,
    ):
        record(started, listening)
