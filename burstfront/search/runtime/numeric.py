"""Random numbers and arithmetic that give the same bits on every machine."""

import math
from decimal import Context

import numpy as np

from burstfront.search.runtime.jit import inline, kernel
from burstfront.search.runtime.struct import Floats, Ints, Kept, Shorts, Struct

LN_2 = 0.6931471805599453
# Scores this close, relative to their size, differ by rounding and not by a trade-off.
NOISE = 1e-12
_CANCELLATION = 1e-14
_FRACTION_BITS = 52
_EXPONENT_BIAS = 1023
# The normal distribution's tail is tabled in cells, out to where it underflows.
_CELLS_PER_UNIT = 16
_TAIL_END = 38
_TAIL_TERMS = 10


class Random(Struct):
    """SplitMix64 (Steele, Lea and Flood): the whole state is one counter."""

    state: Kept[int] = 0


@inline
def random_word(random: Random) -> int:
    bits = np.uint64(random.state) + np.uint64(0x9E3779B97F4A7C15)
    random.state = np.int64(bits)  # type: ignore[assignment]
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return np.int64(bits ^ (bits >> np.uint64(31)))  # type: ignore[return-value]


@inline
def random_bits(random: Random) -> int:
    """32 random bits."""
    return random_word(random) >> 32 & 0xFFFFFFFF


@inline
def below(random: Random, limit: int) -> int:
    return (random_bits(random) * limit) >> 32


@inline
def uniform(random: Random) -> float:
    return (random_bits(random) + 0.5) * 2.0**-32


@inline
def exponential(random: Random) -> float:
    """Roughly -ln(uniform), read off the float's exponent: quick, and ample for annealing."""
    bits = np.float64(uniform(random)).view(np.int64)
    return float((_EXPONENT_BIAS - bits * 2.0**-_FRACTION_BITS) * LN_2)


@kernel
def log(value: float) -> float:
    """The natural logarithm of a positive number. Systems' own differ in the last bit."""
    exponent = (
        np.float64(value * math.sqrt(2.0)).view(np.int64) >> _FRACTION_BITS
    ) - _EXPONENT_BIAS
    mantissa = value * _power_of_two(-int(exponent))
    ratio = (mantissa - 1) / (mantissa + 1)
    series = 0.0
    for odd in range(21, 0, -2):
        series = series * (ratio * ratio) + 1 / odd
    return float(2 * ratio * series + exponent * LN_2)


@kernel
def exp(value: float) -> float:
    """For values between -700 and 700, to thirteen digits."""
    exponent = math.floor(value / LN_2 + 0.5)
    rest = value - exponent * LN_2
    series = 1.0
    for order in range(13, 0, -1):
        series = 1 + series * rest * (1 / order)
    return series * _power_of_two(exponent)


@inline
def _power_of_two(exponent: int) -> float:
    return float(np.int64((exponent + _EXPONENT_BIAS) << _FRACTION_BITS).view(np.float64))


def _normal_tail() -> Floats:
    """For each cell in turn, the Taylor series about its middle of the chance of a higher value."""
    middle = np.arange(_TAIL_END * _CELLS_PER_UNIT + 1) / _CELLS_PER_UNIT
    digits = Context(prec=20)
    bell = [float(digits.exp(digits.create_decimal_from_float(-x * x / 2))) for x in middle]
    series = np.zeros((_TAIL_TERMS, len(middle)))
    series[1] = -np.array(bell) / math.sqrt(2 * math.pi)
    for n in range(2, _TAIL_TERMS):
        series[n] = -(middle * series[n - 1] + series[n - 2] * (n - 2) / (n - 1)) / n
    half = 0.5 / _CELLS_PER_UNIT
    below, above = np.polyval(series[::-1], -half), np.polyval(series[::-1], half)
    series[0] = np.cumsum((below - above)[::-1])[::-1] - below
    series[0, 0] = 0.5
    return series.T.ravel()


_NORMAL_TAIL = _normal_tail()


@kernel
def normal_cdf(value: float) -> float:
    """The standard normal distribution function, to within 1e-15."""
    size, tail = abs(value), 0.0
    if size < _TAIL_END:
        cell = int(size * _CELLS_PER_UNIT + 0.5)
        rest = size - cell / _CELLS_PER_UNIT
        for term in range(_TAIL_TERMS - 1, -1, -1):
            tail = tail * rest + _NORMAL_TAIL[cell * _TAIL_TERMS + term]
    return tail if value < 0 else 1 - tail


@kernel
def between(start: float, end: float, position: float) -> float:
    """The point at `position` (0 to 1) on a logarithmic scale from `start` to `end`."""
    return start * exp(position * log(end / start))


@inline
def soft_sign(value: float, width: float) -> float:
    return value / math.sqrt(value * value + width * width)


@inline
def zero_if_noise(total: float, size_of_parts: float) -> float:
    """Parts that cancel leave rounding behind, which beside 0 would pass for a trade-off."""
    return total if abs(total) > _CANCELLATION * size_of_parts else 0.0


@kernel
def orderless_sum(values: Floats) -> float:
    """A sum that does not depend on the order, so that relabelling a plan cannot change a score.

    Each value is first rounded to a grid on which every partial sum is exact.
    """
    largest = 0.0
    for index in range(len(values)):
        largest = max(largest, abs(values[index]))
    anchor = 2 * len(values) * largest
    total = 0.0
    for index in range(len(values)):
        total += (values[index] + anchor) - anchor
    return zero_if_noise(total, len(values) * largest)


@kernel
def nth_lowest(values: Floats, rank: int, scratch: Floats) -> float:
    """The value with `rank` lower ones before it (Hoare's selection)."""
    count = len(values)
    if rank == 0 or rank == count - 1:
        lowest = highest = values[0]
        for index in range(1, count):
            lowest, highest = min(lowest, values[index]), max(highest, values[index])
        return lowest if rank == 0 else highest
    for index in range(count):
        scratch[index] = values[index]
    first, last = 0, count - 1
    while first < last:
        pivot, left, right = scratch[rank], first, last
        while left <= right:
            while scratch[left] < pivot:
                left += 1
            while scratch[right] > pivot:
                right -= 1
            if left <= right:
                scratch[left], scratch[right] = scratch[right], scratch[left]
                left, right = left + 1, right - 1
        if right < rank:
            first = left
        if rank < left:
            last = right
    return scratch[rank]


@inline
def copy_assignment(source: Shorts, target: Shorts) -> None:
    """The longer of the two may go on with coarse nodes."""
    for node in range(min(len(source), len(target))):
        target[node] = source[node]


@inline
def find_root(leader: Ints, item: int) -> int:
    """The root of an item's tree in a union-find forest."""
    while leader[item] != item:
        leader[item] = leader[leader[item]]
        item = leader[item]
    return item


@kernel
def shuffle(items: Ints, count: int, random: Random) -> None:
    for index in range(1, count):
        other = below(random, index + 1)
        items[index], items[other] = items[other], items[index]
