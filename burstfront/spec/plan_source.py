"""The ways in which a request names a plan."""

import base64
import hashlib
import zlib
from collections.abc import Sequence
from typing import Annotated, Self

import numpy as np
from pydantic import AfterValidator, Discriminator, Field, Tag, model_validator

from burstfront.errors import InvalidInput
from burstfront.plan import MAX_DISTRICTS, MAX_MEMBERS, Assignment, pack_assignment, renumber
from burstfront.spec.fields import (
    IN_BATCHES,
    NO_NUL,
    WHOLE,
    Key,
    Strict,
    Text,
    omitted_if_none,
    refusal,
)

# Larger integers lose digits in JavaScript.
EXACT_INTEGERS = 2**53
_KINDS = ("column", "assignment", "saved", "job", "packed")
_MARK_BYTES = 6

MemberCount = Annotated[int, Field(ge=1, le=MAX_MEMBERS), WHOLE]
Members = Annotated[list[MemberCount], Field(max_length=MAX_DISTRICTS)]
MembersOfPlan = Annotated[
    Annotated[Members, Tag("list")]
    | Annotated[dict[Key, MemberCount], Field(max_length=MAX_DISTRICTS), Tag("object")],
    Discriminator(lambda value: "object" if isinstance(value, dict) else "list"),
]
DistrictLabel = Annotated[
    Annotated[int, Field(gt=-EXACT_INTEGERS, lt=EXACT_INTEGERS), WHOLE, Tag("number")]
    | Annotated[str, Field(max_length=255, pattern=NO_NUL), Tag("text")],
    Discriminator(lambda value: "text" if isinstance(value, str) else "number"),
]


class PlanSource(Strict):
    """A plan: exactly one of `column`, `assignment`, `saved`, `job` and `packed`."""

    column: Text | None = omitted_if_none("A column of the map, or an uploaded plan's name.")
    assignment: Annotated[dict[Key, DistrictLabel | None], IN_BATCHES] | None = omitted_if_none(
        "Each unit's district, by unit id."
    )
    saved: Text | None = omitted_if_none("The id of a saved plan, with its members and locks.")
    job: Text | None = omitted_if_none("An earlier job: its whole frontier, or with `plan` one.")
    plan: Text | None = omitted_if_none("The id of a plan on that job's frontier.")
    start: Annotated[int, Field(ge=0, le=10**6), WHOLE] | None = omitted_if_none(
        "In place of `plan`: that job's own copy of a starting plan, counted from 0."
    )
    packed: str | None = omitted_if_none("A job's own copy of a plan, as its `request` shows it.")
    members: MembersOfPlan | None = omitted_if_none(
        "With `column` or `assignment`: the members that each district elects, by label or in "
        "the order of the labels."
    )
    name: Text | None = omitted_if_none("What pages and packets call it, as a starting plan.")

    @property
    def is_whole_frontier(self) -> bool:
        return self.job is not None and self.plan is None and self.start is None

    @model_validator(mode="after")
    def _has_one_source(self) -> Self:
        for name, holder in (("plan", "whose frontier holds it"), ("start", "that it started")):
            if getattr(self, name) is not None and self.job is None:
                raise refusal(f"`{name}` needs the `job` {holder}.", "job")
        if sum(getattr(self, kind) is not None for kind in _KINDS) != 1:
            raise refusal(
                "Give a plan as exactly one of `column`, `assignment`, `saved` and `job`."
            )
        if self.plan is not None and self.start is not None:
            raise refusal("Give only one of `plan` and `start`.", "start")
        if self.members is not None and self.column is None and self.assignment is None:
            raise refusal(
                "`members` goes only with `column` or `assignment`. Remove it.", "members"
            )
        return self


def _is_one_plan(source: PlanSource) -> PlanSource:
    if source.is_whole_frontier:
        raise refusal("Add `plan`: the id of one plan of this job's frontier.", "plan")
    return source


OnePlan = Annotated[PlanSource, AfterValidator(_is_one_plan)]


def pack_partition(unit_ids: Sequence[str], assignment: Assignment) -> str:
    """Without the labels. It is marked with the units, so that no other map takes it."""
    return base64.b64encode(_mark(unit_ids) + pack_assignment(renumber(assignment))).decode()


def unpack_partition(unit_ids: Sequence[str], packed: str) -> Assignment:
    try:
        data = base64.b64decode(packed)
        if data[:_MARK_BYTES] == _mark(unit_ids):
            return read_packed(data[_MARK_BYTES:], len(unit_ids))
    except ValueError:
        pass
    raise InvalidInput(
        "This packed plan is damaged, or is of a map with other units. Give it in another way."
    )


def read_packed(data: bytes, units: int) -> Assignment:
    """An assignment that a user sent packed. Raises ValueError unless it leaves no district out."""
    try:
        raw = zlib.decompressobj().decompress(data, 2 * units + 1)
    except zlib.error as error:
        raise ValueError from error
    assignment = np.frombuffer(raw, "<i2").astype(np.int16)
    if len(assignment) != units or assignment.max() >= MAX_DISTRICTS:
        raise ValueError
    if not np.bincount(assignment).all():
        raise ValueError
    return assignment


def _mark(unit_ids: Sequence[str]) -> bytes:
    return hashlib.sha256("\0".join(unit_ids).encode(errors="replace")).digest()[:_MARK_BYTES]
