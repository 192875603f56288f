"""Rerun the benchmarks, and write docs/performance.md from their results."""

import argparse
import os
import subprocess
import sys
import time
from pathlib import Path

from benchmarks import pool
from benchmarks.harness import BUILD, MAPS_VARIABLE, ROOT, SEEDS_VARIABLE, Unavailable
from benchmarks.page import GROUPS, NAMES, Page, benchmark

RECORDED = Page(results=ROOT / "benchmarks" / "results", folder=ROOT / "docs")
DRAFT = Page(results=BUILD / "benchmarks", folder=BUILD / "benchmarks")
CHOICES = {name: (name,) for name in NAMES} | GROUPS


def main() -> int:
    arguments = _parse_arguments()
    if arguments.maps:
        os.environ[MAPS_VARIABLE] = str(arguments.maps.resolve())
    if arguments.seeds:
        os.environ[SEEDS_VARIABLE] = str(arguments.seeds)
    page = DRAFT if arguments.quick else RECORDED
    names = dict.fromkeys(name for each in arguments.names or NAMES for name in CHOICES[each])
    if arguments.render:
        failed = page.write(plots_of=names)
    elif len(names) == 1:
        return _run(next(iter(names)), page, arguments.quick, arguments.processes)
    else:
        options = ["--processes", str(arguments.processes), *["--quick"] * arguments.quick]
        failed = [name for name in names if _run_apart(name, options)]
    if failed:
        print(f"Failed: {' '.join(failed)}", file=sys.stderr)
    return 1 if failed else 0


def _parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument(
        "names",
        nargs="*",
        metavar="NAME",
        help=f"{', '.join(NAMES)}; or a group: {', '.join(GROUPS)}",
    )
    parser.add_argument("--quick", action="store_true", help="short runs, written to build/")
    parser.add_argument("--render", action="store_true", help="only rewrite the page and plots")
    parser.add_argument(
        "--processes", type=int, default=1, metavar="N", help="searches to run side by side"
    )
    parser.add_argument("--seeds", type=int, metavar="N", help="in place of each one's own count")
    parser.add_argument("--maps", type=Path, metavar="FOLDER", help="where the real maps are")
    arguments = parser.parse_args()
    if arguments.maps and not arguments.maps.is_dir():
        parser.error(f"--maps takes a folder, and {arguments.maps} is none")
    if unknown := [name for name in arguments.names if name not in CHOICES]:
        parser.error(f"no benchmark {', '.join(unknown)}; choose from {', '.join(CHOICES)}")
    if arguments.processes < 1:
        parser.error("--processes must be at least 1")
    return arguments


def _run_apart(name: str, options: list[str]) -> int:
    """In a process of its own, so that not even a crash costs the others their results."""
    return subprocess.call([sys.executable, "-m", "benchmarks", name, *options], cwd=ROOT)


def _run(name: str, page: Page, quick: bool, processes: int) -> int:
    print(f"Running {name}...", file=sys.stderr, flush=True)
    started = time.monotonic()
    try:
        with pool.opened(processes):
            results = pool.gathered(benchmark(name).measure(quick))
    except Unavailable as reason:
        print(f"Skipped {name}: {reason}", file=sys.stderr)
        return 0
    options = " --quick" * quick
    if processes > 1 and NAMES[name] == "search":
        options += f" --processes {processes}"
    if count := os.environ.get(SEEDS_VARIABLE):
        options += f" --seeds {count}"
    page.store(name, results, options, (time.monotonic() - started) / 60)
    if name in page.write(plots_of=[name]):
        print(f"The figures are stored. Mend the report, then: {name} --render", file=sys.stderr)
        return 1
    print(page.section(name), flush=True)
    print(f"Written to {page.path}", file=sys.stderr)
    return 0


if __name__ == "__main__":
    sys.exit(main())
