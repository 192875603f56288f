"""Bounds on what an upload may hold."""

from dataclasses import dataclass
from typing import Literal

from burstfront.errors import LimitExceeded

LimitName = Literal["upload_bytes", "unpacked_bytes", "units", "vertices", "columns", "json_depth"]

# Room for titles, notes and totals beside the rows of a map at the limit.
EXTRA_ROWS = 100

_COUNTED_AND_WAY_OUT: dict[LimitName, tuple[str, str]] = {
    "upload_bytes": ("bytes", "Compress it or drop unused columns"),
    "unpacked_bytes": ("bytes when unpacked", "Leave out unused files and columns"),
    "units": ("units", "Use larger units or a smaller area"),
    "vertices": ("vertices", "Simplify the outlines"),
    "columns": ("columns", "Drop unused columns"),
    "json_depth": ("levels of JSON nesting", "Flatten the nested values"),
}


@dataclass(frozen=True)
class Limits:
    upload_bytes: int = 2**30
    unpacked_bytes: int = 8 * 2**30
    units: int = 1_000_000
    vertices: int = 50_000_000
    columns: int = 1_000
    json_depth: int = 32

    def check(self, name: LimitName, count: int) -> None:
        limit = getattr(self, name)
        if count > limit:
            counted, way_out = _COUNTED_AND_WAY_OUT[name]
            raise LimitExceeded(
                f"The file is past the limit of {limit:,} {counted}. "
                f"{way_out}, or have the limit '{name}' raised."
            )


DEFAULT_LIMITS = Limits()
