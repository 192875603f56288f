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

`./run benchmark` reruns every measurement and writes this page, its plots and the raw figures
in `benchmarks/results/`. For a first comparison, try `./run benchmark --quick methods speed`.

| Argument | Effect |
| --- | --- |
| `NAME ...` | Reruns only these sections. `search`, `maps` and `service` each stand for a group |
| `--maps FOLDER` | Finds the [real maps](#maps) in or below this folder. Default: `../shared` |
| `--processes N` | Runs N searches side by side. Costs per step are always measured alone |
| `--seeds N` | Repeats each search with N seeds, in place of the usual three or so |
| `--quick` | Makes short runs, to see that they work, and writes to `build/benchmarks/` |
| `--render` | Rewrites the page and its plots from the stored figures |

Searches use one core and CPU time, with the kernels already compiled. `benchmarks/judge.py` checks
and scores their plans with none of the product's code. A figure such as 0.30 (0.29 to 0.31) is the
median over seeds and their range. Machines differ, so compare ratios. Sections dated 2026-12-24
were measured with version 0.2.0.

The **frontier score** sums up a frontier of population deviation against the worst district's
Polsby-Popper. For each cap on deviation from 0.000001 to 0.01, take the best compactness within the
cap, or 0 if no plan meets it; the score is the mean over caps on a log scale. Higher is better.

## Maps

Real maps are not in the repository, since their licences differ from ours. `methods`, `speed`,
`moves` and `release` then use the bundled Iowa and a generated map. `large_map` needs no file, and
other benchmarks that miss one are skipped and name it.

A `.graph.json` file is a dual graph as GerryChain's `Graph.to_json` writes it. Beside a polygon
file it is optional. The record book's graphs have the columns `GEOID` and `POP`, and those of
precincts and block groups also `COUNTY`, `VAP` and `BVAP`.

| File | Map | Published on GitHub |
| --- | --- | --- |
| `iowa_counties.zip` | Iowa's 99 counties in 4 districts, from `CD2021`, the enacted plan. \
Columns `GEOID`, `POP20` | Census data, in AustinLBuchanan/county-level-districting-2020 |
| `nc_precincts.graph.json` | North Carolina's 2,666 precincts in 14 districts, from `START`, a \
random plan. Columns as in `benchmarks/inputs/real_maps.py` | Dave's Redistricting, dra2020/rdapy |
| `providence_blocks.zip` | Providence's 3,014 blocks in 15 wards, from `WARD`, the enacted plan \
| MGGG Redistricting Lab, mggg-states/RI-shapefiles |
| `IA_counties.graph.json` and the like | The record book's counties and tracts | Census data, as \
graphs by Daryl DeFord and the records' authors, in \
SorayaEzazipour/Finding_Pareto_Optimal_Districting_Plans and \
hamidrezavalidi/Political-Districting-to-Minimize-Cut-Edges |
| `NC_precincts.graph.json` and the like | The record book's precincts and block groups | Dave's \
Redistricting, dra2020/vtd_data, with adjacency from rdatools/rdabase |
| `crowd/book.json`, `crowd/maps/AL.parquet` and the like, with the judge's scripts in `tools/` \
beside `crowd/` | The crowd's points and precincts | See [the crowd's best
maps](#the-crowds-best-maps) |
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
