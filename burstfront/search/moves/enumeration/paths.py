"""Half borders: all simple paths in the dual up to a cost, indexed by the population they pass.

Two halves that meet at a face make a border. Looking one up for the other finds the balanced
borders among all of them for about the square root of their number.
"""

from burstfront.search.moves.enumeration.dual import WHOLE, Dual
from burstfront.search.partition.state import NONE
from burstfront.search.runtime.jit import inline, kernel
from burstfront.search.runtime.struct import Flags, Ints, IntTable, Longs, Struct

# The columns of `Paths.table`. A path is its prefix and one more step, from its origin to its face.
PREFIX, STEP, ORIGIN, FACE, COST, SHARE, NEXT, COLUMNS = range(8)
_MULTIPLIER = 0x2545F4914F6CDD1D


class Paths(Struct):
    dual: Dual
    table: IntTable
    # For each path, a bit for each of its faces, modulo 64.
    visited: Longs
    # A hash table, chained through NEXT. `occupied` is a finer bitmap that answers most look-ups.
    first: Ints
    occupied: Flags
    count: int = 0
    # Every path up to this cost is in the table.
    reach: int = 0
    # Shares that agree but for the lowest `bucket_bits` are in one bucket.
    bucket_bits: int = 0
    slot_bits: int = 0


@kernel
def start_paths(paths: Paths, everywhere: bool) -> None:
    """Borders that do not touch the outside are found only if paths start `everywhere`."""
    dual, paths.count, paths.reach = paths.dual, 0, 0
    for face in range(len(dual.merged_into)):
        has_steps = dual.step_start[face + 1] > dual.step_start[face]
        if face == dual.outside or (everywhere and has_steps):
            row = paths.table[paths.count]
            row[PREFIX], row[STEP], row[ORIGIN], row[FACE] = NONE, NONE, face, face
            row[COST] = row[SHARE] = paths.visited[paths.count] = 0
            paths.count += 1


@kernel
def extend_paths(paths: Paths, reach: int) -> bool:
    """Add the paths up to a higher cost. Returns False, with nothing changed, if they do not fit.

    A border's origin is the outside, or else its lowest face, so that it is found once.
    """
    dual, table, visited = paths.dual, paths.table, paths.visited
    path, count = 0, paths.count
    while path < count:
        origin, face, cost = table[path, ORIGIN], table[path, FACE], table[path, COST]
        first_step, end_step = dual.step_start[face], dual.step_start[face + 1]
        if count + end_step - first_step > len(table):
            return False
        listed = paths.reach if path < paths.count else 0
        lowest_face = 0 if origin == dual.outside else origin + 1
        behind = face if table[path, PREFIX] == NONE else table[table[path, PREFIX], FACE]
        for step in range(first_step, end_step):
            ahead, longer = dual.step_face[step], cost + dual.step_cost[step]
            is_new = (listed < longer) & (longer <= reach) & (ahead != behind)
            is_new &= (ahead >= lowest_face) & (ahead != dual.outside)
            if is_new & visited[path] >> (ahead & 63):
                is_new = not _passes(table, path, ahead)
            # Writing the row in any case is quicker than a branch that cannot be predicted.
            row = table[count]
            row[PREFIX], row[STEP], row[ORIGIN], row[FACE] = path, step, origin, ahead
            row[COST], row[SHARE] = longer, table[path, SHARE] + dual.step_share[step]
            visited[count] = visited[path] | 1 << (ahead & 63)
            count += is_new
        path += 1
    paths.count, paths.reach = count, reach
    return True


@inline
def _passes(table: IntTable, path: int, face: int) -> bool:
    while path != NONE and table[path, FACE] != face:
        path = table[path, PREFIX]
    return path != NONE


@kernel
def index_paths(paths: Paths, most_cost: int, width: int) -> None:
    """Prepare to look up paths by origin, face and a range of shares that is `width` wide."""
    table, paths.bucket_bits, paths.slot_bits = paths.table, 0, 0
    while 1 << paths.bucket_bits < 2 * width:
        paths.bucket_bits += 1
    while 1 << paths.slot_bits < 2 * paths.count:
        paths.slot_bits += 1
    for slot in range(1 << paths.slot_bits):
        paths.first[slot], paths.occupied[slot] = NONE, 0
    for path in range(paths.count):
        origin, face, share = table[path, ORIGIN], table[path, FACE], table[path, SHARE]
        if table[path, COST] <= most_cost:
            key = key_of(paths, origin, face, share)
            table[path, NEXT], paths.first[key >> 3] = paths.first[key >> 3], path
            paths.occupied[key >> 3] |= 1 << (key & 7)
            key = key_of(paths, origin, face, share - width)
            paths.occupied[key >> 3] |= 1 << (key & 7)


@inline
def key_of(paths: Paths, origin: int, face: int, share: int) -> int:
    """A slot of the hash table, followed by three bits that choose a bit of `occupied`."""
    bucket, bits = (share & WHOLE - 1) >> paths.bucket_bits, paths.slot_bits + 3
    return (bucket + (face << 32) + (origin << 46)) * _MULTIPLIER >> (64 - bits) & (1 << bits) - 1


@inline
def may_hold(paths: Paths, key: int) -> int:
    """0 if no path is in the range of shares whose lowest has this key."""
    return paths.occupied[key >> 3] >> (key & 7) & 1
