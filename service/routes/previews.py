"""The route that lists a map file's columns before it is uploaded."""

from dataclasses import asdict

from pydantic import BaseModel, Field

from burstfront.maps.preview import preview_columns
from burstfront.spec.fields import Strict, Text

from ..context import caller, services
from ..http.routing import Routes
from .maps import Encoding, File


class FileToPreview(Strict):
    file: File = Field(description="A map, in any format that an upload takes.")
    layer: Text | None = Field(None, description="Which layer, if the file has several.")
    encoding: Encoding = None


class FileColumn(BaseModel):
    name: str
    total: float | None = Field(description="Null unless the column holds numbers.")
    example: str | None = Field(description="The start of its first value.")


class FileColumns(BaseModel):
    rows: int
    columns: list[FileColumn]
    population: str | None = Field(description="The likeliest column of populations.")
    id: str | None = Field(description="The likeliest column of unit ids.")


routes = Routes("Maps", {"/v1/columns": None})


@routes.add("POST", "", FileColumns, form=FileToPreview)
def list_file_columns(form: FileToPreview) -> object:
    """List a map file's columns, so that a form can offer them. Nothing is stored."""
    limits = services.settings.limits
    arguments = form.layer, limits, form.encoding
    return asdict(services.readers.read(caller.id, form.file, preview_columns, *arguments))
