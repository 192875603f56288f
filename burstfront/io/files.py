"""Files on their way to and from the service."""

import contextlib
import os
import shutil
import tempfile
import zipfile
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING, BinaryIO

from burstfront.io.frames import flattened, is_geodataframe

if TYPE_CHECKING:
    from geopandas import GeoDataFrame

StrPath = str | os.PathLike[str]

_SHAPEFILE_PARTS = (".shp", ".shx", ".dbf", ".prj", ".cpg")


@contextlib.contextmanager
def single_file(path: Path) -> Iterator[Path]:
    """The file itself, or for a .shp a zip of it and the parts that lie beside it."""
    if path.suffix.lower() != ".shp" or not path.is_file():
        yield path
        return
    namesakes = (each for each in path.parent.iterdir() if each.stem == path.stem)
    parts = sorted(each for each in namesakes if each.suffix.lower() in _SHAPEFILE_PARTS)
    with tempfile.TemporaryDirectory(prefix="burstfront-") as folder:
        packed = Path(folder, f"{path.stem}.zip")
        with zipfile.ZipFile(packed, "w") as archive:
            for part in parts:
                # An entry without a date: an idempotency key needs the same bytes each time.
                entry = zipfile.ZipInfo(part.name)
                with part.open("rb") as source, archive.open(entry, "w", force_zip64=True) as copy:
                    shutil.copyfileobj(source, copy)
        yield packed


@contextlib.contextmanager
def opened_map(source: "StrPath | GeoDataFrame") -> Iterator[tuple[str, BinaryIO]]:
    """A name and an open file. A frame goes as GeoParquet, which keeps its names and its CRS."""
    if isinstance(source, str | os.PathLike):
        with single_file(Path(source)) as path, path.open("rb") as file:
            yield path.name, file
    elif is_geodataframe(source):
        with tempfile.TemporaryFile() as scratch:
            flattened(source).to_parquet(scratch, index=False)
            scratch.flush()
            yield "GeoDataFrame", scratch
    else:
        raise TypeError(f"A map is a path or a GeoDataFrame, not {type(source).__name__}.")


def write_whole(path: Path, chunks: Iterable[bytes]) -> Path:
    """Write a file that replaces an older one only once it is complete."""
    draft = path.with_name(f".{path.name}.{os.getpid()}.part")
    try:
        with draft.open("wb") as file:
            file.writelines(chunks)
        return draft.replace(path)
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from error
    finally:
        draft.unlink(missing_ok=True)
