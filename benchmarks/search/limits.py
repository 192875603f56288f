"""Whether the search meets tight constraints that some plan is known to meet."""

from benchmarks.harness import Results, budget, seeds, table
from benchmarks.pool import later
from benchmarks.search.crowd import book, judge

SECONDS = 30


def measure(quick: bool) -> Results:
    return {
        f"{case['map']} `{column}`": [
            later(_trial, case, column, seed, budget(quick, SECONDS)) for seed in seeds(quick)
        ]
        for case in book()
        for column in case["plans"]
    }


def _trial(case: Results, column: str, seed: int, seconds: float) -> tuple[int | None, int]:
    return judge("limits").run(case, column, judge("crowd").CROWD / "maps", seed, seconds)


def report(results: Results) -> str:
    by_seed = list(zip(*results.values(), strict=True))
    met = [[found - own for found, own in seed if found is not None] for seed in by_seed]
    rows = (
        (name, trials[0][1], ", ".join(str(found or "no plan") for found, _ in trials))
        for name, trials in results.items()
    )
    return f"""
## Limits that people have met

Each of the crowd's plans on whole precincts sets four constraints: its own ratings, but for
compactness. The search never sees that plan, and has {SECONDS} CPU seconds to find the most compact
one within the limits. Seeds: {len(by_seed)}. Of {len(results)} sets of limits it met \
{", ".join(str(len(leads)) for leads in met)}, and in \
{", ".join(str(sum(lead >= 0 for lead in leads)) for leads in met)} it was at least as compact.

{table(["Published plan", "Its compactness", "Ours"], rows)}
"""
