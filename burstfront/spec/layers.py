"""The fields that come with a layer's file, with and without servers."""

from typing import Annotated

from pydantic import BeforeValidator, Field

from burstfront.maps.layers.options import LayerKind, LayerOptions, Partial
from burstfront.maps.numerals import DecimalMark
from burstfront.spec.fields import NO_NUL, Strict, Text


def _with_commas(value: object) -> object:
    return ",".join(map(str, value)) if isinstance(value, list) else value


class LayerFields(Strict):
    kind: LayerKind = Field(
        alias="as",
        description="`counts`: the polygons' `columns` are shared out among the units. `points`: "
        "a column of the number in each unit. `regions`: a column of labels. `communities`: "
        "polygons that may overlap. `blocks`: block ids and their units.",
    )
    name: Text | None = Field(
        None,
        description="Of the new column or layer. For `counts` it is optional: it renames one "
        "column, and is put before the names of several.",
    )
    title: Text | None = Field(None, description="What pages and packets call the new column.")
    columns: Annotated[str, BeforeValidator(_with_commas)] | None = Field(
        None,
        max_length=10_000,
        pattern=NO_NUL,
        description="With commas. For `counts`, those to share out. For a table of `points`, "
        "its longitude and latitude, or x and y.",
    )
    column: Text | None = Field(
        None, description="The file's column of labels, or for `blocks` that of block ids."
    )
    weight: Text | None = Field(
        None,
        description="For `counts`, the map's column to share by; by default the population. "
        "For `blocks`, the file's column of people.",
    )
    partial: Partial | None = Field(
        None,
        description="For `counts`: what the map gets of a polygon that it covers less than 90% "
        "of. `area`, the default, is that share of the counts.",
    )
    table_id: Text | None = Field(None, description="For `blocks`: the file's column of unit ids.")
    replace: bool = Field(
        False, strict=False, description="Replace the map's columns of the same names."
    )
    layer: Text | None = Field(None, description="Which layer or sheet, if the file has several.")
    crs: str | None = Field(
        None, max_length=10_000, pattern=NO_NUL, description="Overrides the file's: `EPSG:26915`."
    )
    encoding: Text | None = Field(None, description="Of the file's text, such as `cp1250`.")
    decimal: DecimalMark | None = Field(
        None, description="The decimal mark, where 1.204 could be read both ways."
    )

    def options(self) -> LayerOptions:
        return LayerOptions(**{name: getattr(self, name) for name in LayerFields.model_fields})
