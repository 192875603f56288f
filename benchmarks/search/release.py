"""This version beside the previous release, each through its own `burstfront optimize`."""

import io
import json
import os
import subprocess
import sys
import tarfile
import tempfile
from pathlib import Path
from statistics import median
from typing import Any

from benchmarks.harness import BUILD, ROOT, Results, Unavailable, budget, seeds, spread, table
from benchmarks.inputs.real_maps import PROVIDENCE, RealMap, counties_and_precincts
from benchmarks.judge import frontier_score
from benchmarks.pool import gathered, later

RELEASE, COMMIT = "0.2.0", "1181e8d"
SECONDS, BURST_SIZE = 10, 10


def measure(quick: bool) -> Results:
    sources, pair = (_extract_release(), ROOT), counties_and_precincts()
    # Each compiles its kernels here, and not in two trials at once.
    gathered([later(_optimize, source, pair[0], 1, stop={"seconds": 0.1}) for source in sources])

    def steps(real_map: RealMap, seed: int) -> list[Results]:
        fields = {"method": "short_bursts", "stop": {"seconds": budget(quick, 2)}}
        return [_optimize(source, real_map, seed, **fields) for source in sources]

    def scores(real_map: RealMap, seed: int) -> list[object]:
        stop = {"seconds": budget(quick, SECONDS)}
        return [later(_optimize, source, real_map, seed, stop=stop) for source in sources]

    maps = dict.fromkeys([*pair, PROVIDENCE.or_else(pair[0])])
    return {
        "seconds": budget(quick, SECONDS),
        # These come first and run alone, since a busy second core slows a step.
        "steps": {each.title: [steps(each, seed) for seed in seeds(quick, 7)] for each in pair},
        "score": {each.title: [scores(each, seed) for seed in seeds(quick)] for each in maps},
    }


def _extract_release() -> Path:
    folder = BUILD / f"release-{RELEASE}"
    if not folder.exists():
        command = ["git", "archive", COMMIT, "burstfront"]
        archive = subprocess.run(command, cwd=ROOT, capture_output=True)
        if archive.returncode:
            raise Unavailable(f"needs a clone with commit {COMMIT}")
        with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
            files.extractall(folder, filter="data")
    return folder


def _optimize(source: Path, real_map: RealMap, seed: int, **fields: Any) -> Results:
    columns = ["--population", real_map.population, "--id", real_map.id_column]
    with tempfile.TemporaryDirectory() as out:
        command = ["optimize", str(real_map.path), *columns, "--spec", "-", "--out", out]
        subprocess.run(
            [sys.executable, "-m", "burstfront", *command],
            input=json.dumps(real_map.request(seed, **fields)).encode(),
            env=os.environ | {"PYTHONPATH": str(source)},
            cwd=source,
            capture_output=True,
            check=True,
        )
        frontier = json.loads(Path(out, "frontier.json").read_text(encoding="utf-8"))
    return {
        "score": frontier_score(list(plan["scores"].values()) for plan in frontier["plans"]),
        "steps": BURST_SIZE * frontier["repeat"]["bursts"][0] / fields["stop"]["seconds"],
    }


def report(results: Results) -> str:
    rows = []
    for key, label, form in (
        ("score", f"Frontier score of `hybrid` in {results['seconds']:g} CPU seconds", ".3f"),
        ("steps", "Steps of `short_bursts` per CPU second", None),
    ):
        for title, pairs in results[key].items():
            old, new = ([trial[key] for trial in each] for each in zip(*pairs, strict=True))
            ratio = f"{median(new) / median(old):.2f}"
            figures = (spread(old, form), spread(new, form)) if form else ("", "")
            rows.append((label, title, *figures, ratio))
    return f"""
## Beside the previous release

Both versions run in turns, through `burstfront optimize`, with the same maps and seeds. For steps
only the ratio is given, since [their rate](#steps-per-second) varies with the machine's state.

{table(["Measure", "Map", RELEASE, "This version", "Ratio"], rows)}
"""
