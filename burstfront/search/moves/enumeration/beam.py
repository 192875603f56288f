"""The most promising of the partial plans that have the same number of districts drawn."""

from burstfront.search.runtime.jit import inline, kernel
from burstfront.search.runtime.struct import Floats, Ints, Longs, ShortTable, Struct


class Beam(Struct):
    """The first `count` rows are partial plans."""

    labels: ShortTable
    # How much border may still be drawn, in the edges' costs. The beam keeps the highest.
    # Whole plans that are judged by their shapes have their margin on the limit instead.
    allowance: Floats
    # The highest perimeter over root of area among the districts drawn.
    stretch: Floats
    # The same for the same districts, in whichever order they were drawn.
    fingerprint: Longs
    # The rows, as a heap with the lowest allowance on top.
    heap: Ints
    # Recent fingerprints, each at the place that its lowest bits give.
    seen: Longs
    count: int = 0


@inline
def allowance_to_exceed(beam: Beam) -> float:
    return beam.allowance[beam.heap[0]] if beam.count == len(beam.heap) else 0.0


@inline
def is_repeat(beam: Beam, fingerprint: int) -> bool:
    place = fingerprint & len(beam.seen) - 1
    was_seen = beam.seen[place] == fingerprint
    beam.seen[place] = fingerprint
    return was_seen


@kernel
def claim_row(beam: Beam, allowance: float) -> int:
    """A row for a new partial plan: an unused one, or that of the least promising."""
    heap = beam.heap
    if beam.count < len(heap):
        row = place = beam.count
        beam.count += 1
        while place > 0 and beam.allowance[heap[(place - 1) // 2]] > allowance:
            heap[place] = heap[(place - 1) // 2]
            place = (place - 1) // 2
    else:
        row, place = heap[0], 0
        while 2 * place + 1 < beam.count:
            child = 2 * place + 1
            if child + 1 < beam.count:
                child += beam.allowance[heap[child + 1]] < beam.allowance[heap[child]]
            if beam.allowance[heap[child]] >= allowance:
                break
            heap[place], place = heap[child], child
    heap[place], beam.allowance[row] = row, allowance
    return row
