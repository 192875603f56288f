"""Messages whose figures can be told from their words, so that each surface can write them.

Backticks mark the names of fields in any message. A `Message` also keeps its figures as numbers.
"""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal, Self

Unit = Literal["share", "people", "count"]

NAME = re.compile(r"`([a-z_]+)`")


@dataclass(frozen=True)
class MessagePart:
    """Some of a message's text: words, or one figure with its `value`.

    A `share` of 0.05 is 5%. `notation` marks advice on how to write a request in JSON, which a
    form leaves out.
    """

    text: str
    value: float | None = None
    unit: Unit | None = None
    notation: bool = False


class Message(str):
    """Text that keeps its parts when it is joined with `+`. An f-string keeps only the text."""

    parts: tuple[MessagePart, ...] = ()

    @classmethod
    def of(cls, parts: Iterable[MessagePart]) -> Self:
        kept = tuple(part for part in parts if part.text)
        message = cls("".join(part.text for part in kept))
        message.parts = kept
        return message

    def __add__(self, other: str) -> "Message":
        return Message.of((*_split(self), *_split(other)))

    def __radd__(self, other: str) -> "Message":
        return Message.of((*_split(other), *_split(self)))


def figure(value: float, unit: Unit | None, form: str = "g") -> Message:
    text = format(value, form)
    # The value is the one that is written, since that may have been rounded to the safe side.
    return Message.of([MessagePart(text, float(text.replace(",", "")), unit)])


def notation(advice: str) -> Message:
    return Message.of([MessagePart(advice, notation=True)])


def parts_of(text: str) -> tuple[MessagePart, ...]:
    """Empty for plain text."""
    return text.parts if isinstance(text, Message) else ()


def _split(text: str) -> tuple[MessagePart, ...]:
    return parts_of(text) or (MessagePart(text),)
