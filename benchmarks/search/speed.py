"""Recombination steps per CPU second, against GerryChain."""

from importlib.metadata import version
from statistics import median

from benchmarks.harness import Results, budget, seeds, spread, table
from benchmarks.inputs.real_maps import counties_and_precincts
from benchmarks.search import peer
from benchmarks.search.trials import steps_per_second


def measure(quick: bool) -> Results:
    maps: Results = {}
    for real_map, peer_seconds in zip(counties_and_precincts(), (3, 5), strict=True):
        ours, theirs = [], []
        # In turns, so that a change in the machine's speed falls on both.
        for seed in seeds(quick, 5):
            stop = {"seconds": budget(quick, 2)}
            ours.append(steps_per_second(real_map.problem(seed, method="short_bursts", stop=stop)))
            result = peer.pareto_bursts(real_map, seed, budget(quick, peer_seconds))
            theirs.append(result.steps_per_second)
        maps[real_map.title] = {"ours": ours, "theirs": theirs}
    return {"maps": maps, "peer": version("gerrychain")}


def report(results: Results) -> str:
    rows = [
        (
            title,
            spread(rates["ours"], ",.0f"),
            spread(rates["theirs"], ",.0f"),
            f"{median(rates['ours']) / median(rates['theirs']):,.0f}",
        )
        for title, rates in results["maps"].items()
    ]
    return f"""
## Steps per second

Completed recombinations per CPU second, in bursts of 10 at tolerance 0.01, with every plan scored
on deviation and Polsby-Popper and offered to the archive. GerryChain {results["peer"]} runs its
`recom` in the same loop, and tries another pair of districts after {peer.TREES_PER_PAIR} trees
without a cut. On both sides, a recombination that gives back the same plan counts as a step. This
is `"method": "short_bursts"`, which is not the default.

{table(["Map", "`short_bursts`", "GerryChain", "Ratio"], rows)}
"""
