"""How the districts overlap the regions of a column, kept up to date node by node."""

from burstfront.search.runtime.jit import inline, kernel
from burstfront.search.runtime.numeric import log
from burstfront.search.runtime.struct import Floats, Ints, Struct


class Overlap(Struct):
    """A sparse table of weights by region and district.

    A node's members are the regions that it has weight in. A region's cells are the districts that
    hold some of it: the first `cell_count[region]` from `cell_start[region]`, in no set order.
    """

    member_start: Ints
    member_region: Ints
    member_weight: Floats
    region_weight: Floats
    total_weight: float
    cell_start: Ints
    cell_count: Ints
    cell_district: Ints
    cell_weight: Floats
    # For each number of districts, the regions that lie in at least so many.
    regions_in: Ints
    # For each region, the pieces that are no excess.
    unavoidable: Ints
    # Empty unless a criterion needs them: each cell's entropy, and each region's heaviest cell.
    cell_entropy: Floats
    heaviest: Floats
    joint_entropy: float = 0.0
    region_entropy: float = 0.0
    # The weight outside the heaviest cells.
    weight_apart: float = 0.0
    extra_pieces: int = 0
    excess_pieces: int = 0


@kernel
def entropy_part(share: float) -> float:
    """-p ln p, rounded to a grid on which the sums are exact in any order."""
    return (32.0 - share * log(share)) - 32.0 if share > 0 else 0.0


@kernel
def clear_overlap(overlap: Overlap) -> None:
    overlap.extra_pieces = overlap.excess_pieces = 0
    overlap.joint_entropy = overlap.region_entropy = overlap.weight_apart = 0.0
    for pieces in range(len(overlap.regions_in)):
        overlap.regions_in[pieces] = 0
    for region in range(len(overlap.heaviest)):
        overlap.heaviest[region] = 0.0
    for region in range(len(overlap.cell_count)):
        overlap.cell_count[region] = 0
        if len(overlap.cell_entropy):
            share = overlap.region_weight[region] / overlap.total_weight
            overlap.region_entropy += entropy_part(share)


@inline
def find_cell(overlap: Overlap, region: int, district: int) -> int:
    """The district's cell, or else the region's first unused one."""
    cell = overlap.cell_start[region]
    end = cell + overlap.cell_count[region]
    while cell < end and overlap.cell_district[cell] != district:
        cell += 1
    return cell


@inline
def weight_in(overlap: Overlap, region: int, district: int) -> float:
    cell = find_cell(overlap, region, district)
    is_used = cell < overlap.cell_start[region] + overlap.cell_count[region]
    return overlap.cell_weight[cell] if is_used else 0.0


@kernel
def add_to_overlap(overlap: Overlap, node: int, district: int, sign: float) -> None:
    """Put a node into a district (`sign` 1) or take it out (-1)."""
    for member in range(overlap.member_start[node], overlap.member_start[node + 1]):
        region = overlap.member_region[member]
        cell = find_cell(overlap, region, district)
        if cell == overlap.cell_start[region] + overlap.cell_count[region]:
            _open_cell(overlap, region, cell, district)
        overlap.cell_weight[cell] += sign * overlap.member_weight[member]
        if len(overlap.cell_entropy):
            entropy = entropy_part(overlap.cell_weight[cell] / overlap.total_weight)
            overlap.joint_entropy += entropy - overlap.cell_entropy[cell]
            overlap.cell_entropy[cell] = entropy
        if overlap.cell_weight[cell] == 0:
            _close_cell(overlap, region, cell)
        if len(overlap.heaviest):
            _reweigh(overlap, region, sign * overlap.member_weight[member])


@kernel
def _reweigh(overlap: Overlap, region: int, added: float) -> None:
    heaviest, first = 0.0, overlap.cell_start[region]
    for cell in range(first, first + overlap.cell_count[region]):
        heaviest = max(heaviest, overlap.cell_weight[cell])
    overlap.weight_apart += added - (heaviest - overlap.heaviest[region])
    overlap.heaviest[region] = heaviest


@inline
def _open_cell(overlap: Overlap, region: int, cell: int, district: int) -> None:
    overlap.cell_district[cell] = district
    overlap.cell_weight[cell] = 0.0
    if len(overlap.cell_entropy):
        overlap.cell_entropy[cell] = 0.0
    overlap.cell_count[region] += 1
    _count_last_piece(overlap, region, 1)


@inline
def _close_cell(overlap: Overlap, region: int, cell: int) -> None:
    _count_last_piece(overlap, region, -1)
    overlap.cell_count[region] -= 1
    last = overlap.cell_start[region] + overlap.cell_count[region]
    overlap.cell_district[cell] = overlap.cell_district[last]
    overlap.cell_weight[cell] = overlap.cell_weight[last]
    if len(overlap.cell_entropy):
        overlap.cell_entropy[cell] = overlap.cell_entropy[last]


@inline
def _count_last_piece(overlap: Overlap, region: int, change: int) -> None:
    piece = overlap.cell_count[region]
    overlap.regions_in[piece] += change
    overlap.extra_pieces += change * (piece > 1)
    overlap.excess_pieces += change * (piece > overlap.unavoidable[region])
