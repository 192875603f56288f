"""Parse a user's formula into a bounded postfix program, which the kernel interprets."""

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from enum import IntEnum
from typing import NamedTuple

from burstfront.errors import InvalidRequest

MAX_STEPS = 256
MAX_LENGTH = 2_000
MAX_NESTING = 32
LARGEST_VALUE = 1e100
_EXCERPT_LENGTH = 20


class Op(IntEnum):
    NUMBER = 0
    COLUMN = 1
    AREA = 2
    PERIMETER = 3
    ADD = 4
    SUBTRACT = 5
    MULTIPLY = 6
    DIVIDE = 7
    NEGATE = 8
    LESS = 9
    LESS_EQUAL = 10
    GREATER = 11
    GREATER_EQUAL = 12
    EQUAL = 13
    NOT_EQUAL = 14
    ABS = 15
    MIN = 16
    MAX = 17
    SQRT = 18
    EXP = 19
    LOG = 20
    NORMAL_CDF = 21
    POW = 22


class Step(NamedTuple):
    """`position` is the index in the text at which a column is named."""

    op: Op
    number: float = 0
    column: str = ""
    position: int = 0


@dataclass(frozen=True)
class Formula:
    steps: tuple[Step, ...]


_COMPARISONS = {
    "<": Op.LESS,
    "<=": Op.LESS_EQUAL,
    ">": Op.GREATER,
    ">=": Op.GREATER_EQUAL,
    "==": Op.EQUAL,
    "!=": Op.NOT_EQUAL,
}
_SUMS = {"+": Op.ADD, "-": Op.SUBTRACT}
_PRODUCTS = {"*": Op.MULTIPLY, "/": Op.DIVIDE}
_MEASURES = {"area": Op.AREA, "perimeter": Op.PERIMETER}
_FUNCTIONS = {
    op.name.lower(): op
    for op in (Op.ABS, Op.MIN, Op.MAX, Op.SQRT, Op.POW, Op.EXP, Op.LOG, Op.NORMAL_CDF)
}

_TOKEN = re.compile(
    r"""(?P<space>\s+)
      | (?P<number>(?>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)(?!\w))
      | (?P<name>[^\W\d]\w*)
      | (?P<quoted>"(?:[^"]|"")+"|'(?:[^']|'')+'|`(?:[^`]|``)+`)
      | (?P<symbol><=|>=|==|!=|\*(?!\*)|[-+/<>(),])""",
    re.VERBOSE,
)


class _Token(NamedTuple):
    kind: str
    text: str
    position: int


def parse_formula(text: str) -> Formula:
    """Raises InvalidRequest, with the place of the fault in the text."""
    return _Parser(text).parse()


def place_in(text: str, position: int) -> str:
    """Say where `position` is, counting characters from 1 as an editor does."""
    excerpt = text[position : position + _EXCERPT_LENGTH]
    where = repr(excerpt) if excerpt else "the end"
    return f"At character {position + 1} of the formula ({where})"


def _tokens(text: str) -> Iterator[_Token]:
    position = 0
    while position < len(text):
        match = _TOKEN.match(text, position)
        if match is None:
            raise InvalidRequest(f"{place_in(text, position)}: {_advice(text[position])}.")
        if match.lastgroup != "space":
            yield _Token(str(match.lastgroup), match.group(), position)
        position = match.end()
    yield _Token("end", "", position)


def _advice(character: str) -> str:
    if character in "\"'`":
        return "put a column name here, and close the quote"
    if character.isdigit():
        return 'quote a column name that starts with a digit, as in "2020_POP"'
    if character in "^*":
        return "write a power as pow(x, 2)"
    if character == "=":
        return "write == to compare"
    return "use + - * /, comparisons and functions, and quote unusual column names"


class _Parser:
    """Recursive descent: comparison, sum, product, signed value, from loosest to tightest."""

    def __init__(self, text: str) -> None:
        self.text = text
        self.tokens = _tokens(text)
        self.next = next(self.tokens)
        self.steps: list[Step] = []
        self.nesting = 0

    def parse(self) -> Formula:
        self._comparison()
        if self.next.text == ")":
            raise self._fault(self.next, "this bracket was never opened")
        if self.next.kind != "end":
            raise self._fault(self.next, "expected an operator; quote a column name with spaces")
        return Formula(tuple(self.steps))

    def _comparison(self) -> None:
        self._sum()
        if self.next.text in _COMPARISONS:
            op = _COMPARISONS[self._take().text]
            self._sum()
            self._emit(Step(op))
        if self.next.text in _COMPARISONS:
            raise self._fault(self.next, "comparisons do not chain; write (a < b) * (b < c)")

    def _sum(self) -> None:
        self._series(_SUMS, self._product)

    def _product(self) -> None:
        self._series(_PRODUCTS, self._signed)

    def _series(self, operators: Mapping[str, Op], operand: Callable[[], None]) -> None:
        operand()
        while self.next.text in operators:
            op = operators[self._take().text]
            operand()
            self._emit(Step(op))

    def _signed(self) -> None:
        negative = False
        while self.next.text in _SUMS:
            negative ^= self._take().text == "-"
        self._value()
        if negative:
            self._emit(Step(Op.NEGATE))

    def _value(self) -> None:
        if self.next.text == "(":
            self._bracketed(fold=None)
            return
        if self.next.kind in ("symbol", "end"):
            raise self._fault(self.next, "expected a number, a column, a function or a bracket")
        token = self._take()
        if token.kind == "name" and self.next.text == "(":
            self._call(token)
        else:
            self._emit(self._operand(token))

    def _operand(self, token: _Token) -> Step:
        if token.kind == "number":
            if float(token.text) > LARGEST_VALUE:
                raise self._fault(token, f"use a number of at most {LARGEST_VALUE:g}")
            return Step(Op.NUMBER, number=float(token.text))
        if token.text in _MEASURES:
            return Step(_MEASURES[token.text])
        name = token.text
        if token.kind == "quoted":
            name = name[1:-1].replace(name[0] * 2, name[0])
        return Step(Op.COLUMN, column=name, position=token.position)

    def _call(self, name: _Token) -> None:
        op = _FUNCTIONS.get(name.text.lower())
        if op is None:
            raise self._fault(name, f"there is no such function; use {', '.join(_FUNCTIONS)}")
        if op in (Op.MIN, Op.MAX):
            if self._bracketed(fold=op) < 2:
                raise self._fault(name, f"give {name.text} two or more values")
        elif op is Op.POW:
            if self._bracketed(fold=op) != 2:
                raise self._fault(name, f"give {name.text} two values: a base and an exponent")
        else:
            self._bracketed(fold=None)
            self._emit(Step(op))

    def _bracketed(self, fold: Op | None) -> int:
        """Read one value in brackets, or a list that `fold` reduces to one. Returns the count."""
        opening = self._take()
        self.nesting += 1
        if self.nesting > MAX_NESTING:
            raise self._fault(opening, f"nest at most {MAX_NESTING} brackets")
        self._comparison()
        count = 1
        while fold is not None and self.next.text == ",":
            self._take()
            self._comparison()
            self._emit(Step(fold))
            count += 1
        if self.next.text != ")":
            advice = f"expected ) to close the bracket at character {opening.position + 1}"
            raise self._fault(self.next, advice)
        self._take()
        self.nesting -= 1
        return count

    def _take(self) -> _Token:
        token, self.next = self.next, next(self.tokens)
        return token

    def _emit(self, step: Step) -> None:
        if len(self.steps) == MAX_STEPS:
            raise self._fault(self.next, f"shorten it to {MAX_STEPS} values and operations")
        self.steps.append(step)

    def _fault(self, token: _Token, advice: str) -> InvalidRequest:
        return InvalidRequest(f"{place_in(self.text, token.position)}: {advice}.")
