"""Finding up to four flips that together bring a district's population into a narrow window.

One flip lands there once in thousands of tries. Matching pairs of flips against each other through
a hash table tries the fourth power of the candidates for the cost of their square.
"""

import math

from burstfront.search.moves.flips.energy import Annealer, flip_energy
from burstfront.search.partition.state import POPULATION
from burstfront.search.runtime.jit import inline, kernel
from burstfront.search.runtime.numeric import below
from burstfront.search.runtime.struct import Floats, Ints, IntTable, Shorts, Struct

CANDIDATES = 24
BUCKETS = 1024
FLIPS = 4
FINALISTS = 4
_MOST_SAMPLED = 256


class SubsetSum(Struct):
    annealer: Annealer
    # The cheapest flips across the district's border, from place 1 on. Place 0 is no flip at all.
    node: Ints
    target: Ints
    people: Floats
    energy: Floats
    # Every two candidates, and for each bucket of their sums the cheapest such pair.
    pair_first: Shorts
    pair_second: Shorts
    pair_people: Floats
    pair_energy: Floats
    bucket: Shorts
    # The cheapest sets of candidates that reach the window, cheapest first.
    finalists: IntTable
    finalist_energy: Floats


def new_subset_sum(annealer: Annealer) -> SubsetSum:
    places, pairs = CANDIDATES + 2, ("pair_first", "pair_second", "pair_people", "pair_energy")
    return SubsetSum(
        annealer=annealer,
        **SubsetSum.zeros((FINALISTS, FLIPS), "finalists"),
        **SubsetSum.zeros(FINALISTS, "finalist_energy"),
        **SubsetSum.zeros(BUCKETS, "bucket"),
        **SubsetSum.zeros(places, "node", "target", "people", "energy"),
        **SubsetSum.zeros(places**2 // 2, *pairs),
    )


@kernel
def find_flip_sets(sums: SubsetSum, district: int, least: float, most: float, borders: int) -> None:
    """Fill in the finalists, from flips that cross none of `borders`.

    Their energies are sums over single flips, or inf for none.
    """
    plan = sums.annealer.plan
    pairs = _list_pairs(sums, _list_candidates(sums, district, borders))
    missing = least - plan.totals[district, POPULATION]
    width = most - least
    per_person = 1 / max(width, 1e-6 * sums.annealer.typical_people, 1e-9 * abs(missing))
    for bucket in range(BUCKETS):
        sums.bucket[bucket] = 0
    for pair in range(1, pairs):
        bucket = _bucket(sums.pair_people[pair], per_person)
        held = sums.bucket[bucket]
        is_cheaper = (held == 0) | (sums.pair_energy[pair] < sums.pair_energy[held])
        sums.bucket[bucket] = pair if is_cheaper else held
    for place in range(FINALISTS):
        sums.finalist_energy[place] = math.inf
    for pair in range(pairs):
        lacking = missing - sums.pair_people[pair]
        first = _bucket(lacking, per_person)
        for offset in range(2):
            other = sums.bucket[(first + offset) & (BUCKETS - 1)]
            if abs(sums.pair_people[other] - lacking - width / 2) <= width / 2:
                _consider(sums, pair, other)
    plan.work += 200 + 8 * pairs


@inline
def _bucket(people: float, per_person: float) -> int:
    return math.floor(people * per_person) & (BUCKETS - 1)


@inline
def _list_candidates(sums: SubsetSum, district: int, borders: int) -> int:
    annealer, plan, count = sums.annealer, sums.annealer.plan, 1
    first, sampled = below(annealer.random, plan.boundary_size), 0
    for offset in range(plan.boundary_size):
        place = first + offset
        edge = plan.boundary[place - plan.boundary_size * (place >= plan.boundary_size)]
        one, other = plan.graph.edge_ends[edge, 0], plan.graph.edge_ends[edge, 1]
        if (plan.district[one] == district) | (plan.district[other] == district):
            if plan.graph.crossings[edge] & borders:
                continue
            count = _add_candidate(sums, count, district, one, plan.district[other])
            count = _add_candidate(sums, count, district, other, plan.district[one])
            sampled += 1
            if sampled == _MOST_SAMPLED:
                break
    plan.work += 2 * plan.boundary_size + 50 * sampled
    return count


@kernel
def _add_candidate(sums: SubsetSum, count: int, district: int, node: int, target: int) -> int:
    """Keeps the candidates in order of energy, each node once. Returns their new count."""
    people, is_listed = sums.annealer.plan.graph.values[node, POPULATION], False
    for place in range(1, count):
        is_listed |= sums.node[place] == node
    if is_listed or people == 0:
        return count
    energy, place = flip_energy(sums.annealer, node, target, 0.0), count
    while place > 1 and sums.energy[place - 1] > energy:
        sums.node[place], sums.target[place] = sums.node[place - 1], sums.target[place - 1]
        sums.people[place], sums.energy[place] = (
            sums.people[place - 1],
            sums.energy[place - 1],
        )
        place -= 1
    sums.node[place], sums.target[place], sums.energy[place] = node, target, energy
    sums.people[place] = people if target == district else -people
    return min(count, CANDIDATES) + 1


@inline
def _list_pairs(sums: SubsetSum, candidates: int) -> int:
    """Pair 0 is no flip at all."""
    pairs = 1
    for first in range(1, candidates):
        people, energy = sums.people[first], sums.energy[first]
        for second in range(first):
            sums.pair_first[pairs + second], sums.pair_second[pairs + second] = first, second
            sums.pair_people[pairs + second] = people + sums.people[second]
            sums.pair_energy[pairs + second] = energy + sums.energy[second]
        pairs += first
    return pairs


@kernel
def _consider(sums: SubsetSum, pair: int, other: int) -> None:
    energy = sums.pair_energy[pair] + sums.pair_energy[other]
    if energy >= sums.finalist_energy[FINALISTS - 1]:
        return
    chosen = (
        sums.pair_first[pair],
        sums.pair_second[pair],
        sums.pair_first[other],
        sums.pair_second[other],
    )
    for one in range(2):
        if chosen[one] and (chosen[one] == chosen[2]) | (chosen[one] == chosen[3]):
            return
    for place in range(FINALISTS):
        # The same four flips, paired in another way.
        if abs(sums.finalist_energy[place] - energy) <= 1e-12 * abs(energy) != 0:
            return
    place = FINALISTS - 1
    while place > 0 and sums.finalist_energy[place - 1] > energy:
        sums.finalist_energy[place] = sums.finalist_energy[place - 1]
        for flip in range(FLIPS):
            sums.finalists[place, flip] = sums.finalists[place - 1, flip]
        place -= 1
    sums.finalist_energy[place] = energy
    for flip in range(FLIPS):
        sums.finalists[place, flip] = chosen[flip]
