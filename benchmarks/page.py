"""Stored results, and the manual's page that is made from them."""

import datetime
import importlib
import json
import os
import platform
import traceback
from collections.abc import Collection
from dataclasses import dataclass
from pathlib import Path
from types import ModuleType

from benchmarks import drill, maps, search, service
from benchmarks.harness import Results

# In the page's order.
GROUPS = {
    "search": search.NAMES,
    "maps": maps.NAMES,
    "service": service.NAMES,
    "drill": drill.NAMES,
}
NAMES = {name: group for group, names in GROUPS.items() for name in names}

INTRODUCTION = """\
# Performance

A frontier is the best that a search found. It is not a proof that nothing better exists, and it is
not a representative sample of plans, so it cannot show that a plan is typical or an outlier.

`./run benchmark` reruns every measurement and writes this page, its plots and the raw figures
in `benchmarks/results/`. The real maps and `yardstick.py`, which measures plans without this
project's code, are not in the repository: benchmarks that do not find them in `../shared` are
skipped.

| Argument | Effect |
| --- | --- |
| `NAME ...` | Reruns only these sections. `search`, `maps` and `service` each stand for a group |
| `--processes N` | Runs N searches side by side. Costs per step are always measured alone |
| `--quick` | Makes short runs, to see that they work, and writes to `build/benchmarks/` |
| `--render` | Rewrites the page and its plots from the stored figures |

Searches use one core, default settings and CPU time, with the kernels already compiled. A figure
such as 0.30 (0.29 to 0.31) is the median over seeds and their range. Machines differ, so compare
ratios.

The **frontier score** sums up a frontier of population deviation against the worst district's
Polsby-Popper. For each cap on deviation from 0.000001 to 0.01, take the best compactness within the
cap, or 0 if no plan meets it; the score is the mean over caps on a log scale. Higher is better.

| Map | Units | Districts | Start | Source |
| --- | --- | --- | --- | --- |
| Iowa | 99 counties | 4 | `CD2021`, the enacted plan | US Census Bureau |
| North Carolina | 2,666 precincts | 14 | `START`, a random plan | Dave's Redistricting |
| Providence | 3,014 blocks | 15 | `WARD`, the enacted plan | MGGG Redistricting Lab |
"""


def benchmark(name: str) -> ModuleType:
    return importlib.import_module(f"benchmarks.{NAMES[name]}.{name}")


@dataclass(frozen=True)
class Page:
    """`results` holds one JSON file per benchmark, and `folder` the page and its images."""

    results: Path
    folder: Path

    @property
    def path(self) -> Path:
        return self.folder / "performance.md"

    def store(self, name: str, results: Results, options: str, minutes: float) -> None:
        record = {
            "command": f"./run benchmark {name}{options}",
            "minutes": round(minutes, 1),
            "date": datetime.date.today().isoformat(),
            "machine": _machine(),
            "results": results,
        }
        self.results.mkdir(parents=True, exist_ok=True)
        text = json.dumps(record, default=lambda numpy_value: numpy_value.tolist())
        self._file(name).write_text(text + "\n", encoding="utf-8")

    def section(self, name: str) -> str:
        record = self._record(name)
        origin = "`{command}`, {minutes:g} min, {date}, {machine}.".format(**record)
        return f"{benchmark(name).report(record['results']).strip()}\n\n*{origin}*\n"

    def write(self, plots_of: Collection[str]) -> list[str]:
        """Returns the benchmarks whose figures could not be shown. The others still are."""
        sections, failed = {}, []
        for name in NAMES:
            if not self._file(name).exists():
                continue
            try:
                sections[name] = self.section(name)
                if name in plots_of:
                    self._draw(name)
            except Exception:
                traceback.print_exc()
                failed.append(name)
        parts = [INTRODUCTION, *sections.values()]
        if missing := [name for name in NAMES if name not in sections]:
            parts.append(f"## Not recorded\n\n`./run benchmark {' '.join(missing)}`\n")
        self.folder.mkdir(parents=True, exist_ok=True)
        self.path.write_text("\n".join(parts), encoding="utf-8")
        return failed

    def _draw(self, name: str) -> None:
        if plot := getattr(benchmark(name), "plot", None):
            images = self.folder / "images"
            images.mkdir(parents=True, exist_ok=True)
            for stem, figure in plot(self._record(name)["results"]).items():
                figure.savefig(images / f"{stem}.png")

    def _file(self, name: str) -> Path:
        return self.results / f"{name}.json"

    def _record(self, name: str) -> Results:
        return json.loads(self._file(name).read_text(encoding="utf-8"))


def _machine() -> str:
    info = Path("/proc/cpuinfo")
    lines = info.read_text().splitlines() if info.exists() else []
    models = (line.split(":")[1].strip() for line in lines if line.startswith("model name"))
    processor = next(models, platform.machine())
    return f"{processor}, {os.cpu_count()} cores, Python {platform.python_version()}"
