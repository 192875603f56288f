"""Refusals that depend on what is stored."""

from burstfront.errors import BurstfrontError


class NotFound(BurstfrontError):
    """It does not exist, or belongs to another user: the caller is not told which."""

    @classmethod
    def of(cls, kind: str) -> "NotFound":
        return cls(
            f"There is no {kind} with this id. Check the id, and that the key is its owner's."
        )


class NotAllowed(BurstfrontError):
    """The caller's key may not do this."""


class Conflict(BurstfrontError):
    """The request is sound, but not in the present state of what it names."""


class MapChanged(Conflict):
    """The revision of a map that was being read is no longer the latest."""

    def __init__(
        self, detail: str = "The map was changed or deleted during this request. Send it again."
    ) -> None:
        super().__init__(detail)


class TooManyJobs(BurstfrontError):
    """The user's quota of waiting jobs is used up."""


class StorageFull(BurstfrontError):
    """The user's quota of stored bytes is used up."""


class LeaseLost(Exception):
    """The work was cancelled, deleted or given to another worker. Nothing may be written."""
