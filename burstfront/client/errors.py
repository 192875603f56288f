"""What can go wrong for a client. The message is the server's, where it gave one."""

from collections.abc import Mapping
from typing import Any

from burstfront.errors import BurstfrontError, FieldError


def _field_errors(problem: Mapping[str, Any]) -> list[FieldError]:
    return [FieldError.from_json(error) for error in problem.get("errors") or ()]


class ApiError(BurstfrontError):
    """The service refused a request. `status` is the HTTP status; `errors` names fields."""

    def __init__(self, status: int, problem: Mapping[str, Any]) -> None:
        super().__init__(problem["detail"], _field_errors(problem))
        self.status = status

    def __reduce__(self) -> tuple[Any, ...]:
        errors = [error.as_json() for error in self.errors]
        return type(self), (self.status, {"detail": self.detail, "errors": errors})


class FailedError(BurstfrontError):
    """A map or job was accepted and failed later. `document` is that map or job."""

    def __init__(self, document: Mapping[str, Any]) -> None:
        super().__init__(document["error"]["detail"], _field_errors(document["error"]))
        self.document = document

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.document,)


class UnreachableError(BurstfrontError):
    """The service did not answer, for as long as the client retries."""
