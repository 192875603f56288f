"""One family of errors, and the warnings that travel with results."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import asdict, dataclass, field, fields
from typing import Any

from burstfront.messages import NAME, MessagePart, Unit, parts_of

NAMES_SHOWN = 20


@dataclass(frozen=True)
class Notice:
    """Something that was repaired, guessed or skipped. Programs match on `code`.

    `units` has the ids of some units that it is about. `parts` is as in an error. A map's warning
    that has `columns` is about those alone, and goes when they are replaced or deleted.
    """

    code: str
    detail: str
    units: Sequence[str] = field(default=(), compare=False)
    parts: Sequence[MessagePart] = field(default=(), compare=False)
    columns: Sequence[str] = field(default=(), compare=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "columns", tuple(self.columns))
        object.__setattr__(self, "units", tuple(self.units[:NAMES_SHOWN]))
        _keep_parts(self)


@dataclass(frozen=True)
class FieldError:
    """A fault in one field of a request, which `pointer` names as a JSON Pointer.

    `value` is what the field held, if that was a number or a short text, and `unit` is its unit.
    `parts` is `detail` as words and figures, or empty if it has no figure to write in another way.
    """

    pointer: str
    detail: str
    value: float | str | None = None
    unit: Unit | None = None
    parts: Sequence[MessagePart] = ()

    def __post_init__(self) -> None:
        _keep_parts(self)

    def as_json(self) -> dict[str, Any]:
        return {name: each for name, each in asdict(self).items() if each not in (None, ())}

    @classmethod
    def from_json(cls, error: Mapping[str, Any]) -> "FieldError":
        return cls(**{each.name: error[each.name] for each in fields(cls) if each.name in error})


def _keep_parts(message: Notice | FieldError) -> None:
    """Parts come from a `Message`, or as JSON. The text is then made plain, for any writer."""
    parts: Iterable[Any] = message.parts or parts_of(message.detail)
    typed = (MessagePart(**part) if isinstance(part, Mapping) else part for part in parts)
    object.__setattr__(message, "parts", tuple(typed))
    object.__setattr__(message, "detail", str(message.detail))


class BurstfrontError(Exception):
    """A failure whose `detail` names the cause and the way out, fit to show to a user."""

    def __init__(self, detail: str, errors: Iterable[FieldError] = ()) -> None:
        super().__init__(detail)
        self.detail = str(detail)
        self.parts = parts_of(detail)
        self.errors = tuple(errors)


class InvalidRequest(BurstfrontError):
    """The request is malformed, or cannot work on its map."""

    @classmethod
    def at(cls, pointer: str, detail: str) -> "InvalidRequest":
        return cls(detail, [FieldError(pointer, detail)])


class InvalidInput(BurstfrontError):
    """A map, table or plan cannot be read, or is ambiguous.

    Unless they are given, its `errors` point at the options that `detail` names in backticks.
    """

    def __init__(self, detail: str, errors: Iterable[FieldError] = ()) -> None:
        named = [FieldError(f"/{name}", detail) for name in dict.fromkeys(NAME.findall(detail))]
        super().__init__(detail, list(errors) or named)


class LimitExceeded(InvalidInput):
    """An input is past a configured limit."""


class SearchFailed(BurstfrontError):
    """The search ended without a plan that meets the request."""


def name_some(names: Sequence[object]) -> str:
    """List the first few names and count the rest, so that a message stays readable."""
    shown = ", ".join(str(name) for name in names[:NAMES_SHOWN])
    hidden = len(names) - NAMES_SHOWN
    return f"{shown} and {hidden:,} more" if hidden > 0 else shown
