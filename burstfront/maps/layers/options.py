"""What a user says about a layer, and which kind of layer takes what."""

from dataclasses import dataclass, fields
from typing import Literal

from burstfront.errors import InvalidRequest
from burstfront.maps.numerals import DecimalMark

LayerKind = Literal["counts", "points", "regions", "communities", "blocks"]
Partial = Literal["area", "all", "none"]

_OF_ANY_FILE = ("kind", "layer", "crs", "encoding", "replace")
_OWN_OPTIONS: dict[LayerKind, tuple[str, ...]] = {
    "counts": ("columns", "weight", "partial", "name", "title", "decimal"),
    "points": ("name", "title", "columns"),
    "regions": ("name", "title", "column", "columns"),
    "communities": ("name", "column", "columns"),
    "blocks": ("column", "table_id", "weight", "name", "decimal"),
}


@dataclass(frozen=True)
class LayerOptions:
    """`kind` is the field `as`. `spec/layers.py` describes them all."""

    kind: LayerKind
    name: str | None = None
    title: str | None = None
    columns: str | None = None
    column: str | None = None
    weight: str | None = None
    partial: Partial | None = None
    table_id: str | None = None
    replace: bool = False
    layer: str | None = None
    crs: str | None = None
    encoding: str | None = None
    decimal: DecimalMark | None = None

    def __post_init__(self) -> None:
        own = _OWN_OPTIONS[self.kind]
        for name in (each.name for each in fields(self)):
            if getattr(self, name) and name not in (*own, *_OF_ANY_FILE):
                known = ", ".join(f"`{each}`" for each in own)
                detail = f"`{name}` has no use in a layer of {self.kind}, which takes {known}."
                raise InvalidRequest.at(f"/{name}", detail)
        if self.kind not in ("counts", "blocks") and not (self.name or "").strip():
            made = "layer" if self.kind == "communities" else "column"
            raise InvalidRequest.at("/name", f"Set `name`: what to call the new {made}.")

    @property
    def new_name(self) -> str:
        return (self.name or "").strip()
