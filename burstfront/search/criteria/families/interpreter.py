"""Runs a parsed formula on one district's totals."""

import math
from collections.abc import Sequence

import numpy as np

from burstfront.search.runtime.jit import inline, kernel
from burstfront.search.runtime.numeric import exp, log, normal_cdf, soft_sign
from burstfront.search.runtime.struct import Floats, Ints, Struct
from burstfront.spec.formula import LARGEST_VALUE, Op, Step

# `exp` and `log` need their arguments and results to be ordinary floats.
_LARGEST_EXPONENT = 700.0
_SMALLEST = 1e-300
_LARGEST_WHOLE_POWER = 1e15


class Program(Struct):
    """Postfix steps. A COLUMN step reads a channel, be it a column, the area or the perimeter."""

    ops: Ints
    channels: Ints
    numbers: Floats
    stack: Floats


def build_program(steps: Sequence[Step], channels: Sequence[int | None]) -> Program:
    """`channels` has the channel that each step reads, if it reads one."""
    pairs = zip(steps, channels, strict=True)
    return Program(
        ops=np.array([step.op if channel is None else Op.COLUMN for step, channel in pairs]),
        channels=np.array([channel or 0 for channel in channels]),
        numbers=np.array([step.number for step in steps]),
        stack=np.zeros(len(steps)),
    )


@kernel
def run_program(program: Program, totals: Floats, blur: float) -> float:
    """With a `blur` above 0, a comparison turns gradually over that part of its sides' size."""
    stack, top = program.stack, -1
    for step in range(len(program.ops)):
        op = program.ops[step]
        if op == Op.NUMBER or op == Op.COLUMN:
            top += 1
            value = program.numbers[step] if op == Op.NUMBER else totals[program.channels[step]]
        elif op == Op.NEGATE:
            value = -stack[top]
        elif op == Op.ABS:
            value = abs(stack[top])
        elif op == Op.SQRT:
            value = math.sqrt(max(stack[top], 0.0))
        elif Op.EXP <= op <= Op.NORMAL_CDF:
            value = _transcendental(op, stack[top])
        else:
            top -= 1
            value = _combine(op, stack[top], stack[top + 1], blur)
        stack[top] = min(max(value, -LARGEST_VALUE), LARGEST_VALUE)
    return stack[0]


@kernel
def _transcendental(op: int, value: float) -> float:
    if op == Op.EXP:
        return _bounded_exp(value)
    if op == Op.LOG:
        return log(max(value, _SMALLEST)) if value > 0 else 0.0
    return normal_cdf(value)


@inline
def _bounded_exp(value: float) -> float:
    return exp(min(value, _LARGEST_EXPONENT)) if value > -_LARGEST_EXPONENT else 0.0


@kernel
def _power(base: float, exponent: float) -> float:
    """Whole powers and square roots are exact where they can be, so comparisons can trust them."""
    if base == 0:
        return 1.0 if exponent == 0 else 0.0
    if abs(exponent) <= _LARGEST_WHOLE_POWER and exponent == math.floor(exponent):
        result, bits = 1.0, int(abs(exponent))
        while bits:
            result = result * base if bits & 1 else result
            base, bits = base * base, bits >> 1
        return result if exponent >= 0 else 1 / result
    if base < 0:
        return 0.0
    if exponent == 0.5:
        return math.sqrt(base)
    return _bounded_exp(exponent * log(max(base, _SMALLEST)))


@inline
def _combine(op: int, left: float, right: float, blur: float) -> float:
    if op == Op.ADD:
        return left + right
    if op == Op.SUBTRACT:
        return left - right
    if op == Op.MULTIPLY:
        return left * right
    if op == Op.DIVIDE:
        return left / right if right != 0 else 0.0
    if op == Op.MIN:
        return min(left, right)
    if op == Op.MAX:
        return max(left, right)
    if op == Op.POW:
        return _power(left, right)
    if blur > 0 and left != right and Op.LESS <= op <= Op.GREATER_EQUAL:
        lead = soft_sign((left - right) / (abs(left) + abs(right)), blur)
        return (1 + (lead if op >= Op.GREATER else -lead)) / 2
    return 1.0 if _compare(op, left, right) else 0.0


@inline
def _compare(op: int, left: float, right: float) -> bool:
    if op == Op.LESS:
        return left < right
    if op == Op.LESS_EQUAL:
        return left <= right
    if op == Op.GREATER:
        return left > right
    if op == Op.GREATER_EQUAL:
        return left >= right
    return left == right if op == Op.EQUAL else left != right
