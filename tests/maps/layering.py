"""Adding a layer to a map in memory."""

from types import SimpleNamespace

import geopandas

from burstfront.errors import BurstfrontError
from burstfront.local.additions import changed
from burstfront.maps.layers.files import Target, read_layer_file
from burstfront.maps.layers.options import LayerOptions
from burstfront.maps.limits import DEFAULT_LIMITS
from tests.maps.files import UTM, warnings_of, with_file


def shapes(geometries, crs=UTM, **columns):
    return geopandas.GeoDataFrame(columns, geometry=list(geometries), crs=crs)


def add(found, content, kind, **options):
    fixed = found.id_column, found.population_column
    target = Target(found.graph, lambda: found.shapes, found.geographic, fixed)
    options = LayerOptions(kind, **options)
    change, totals = with_file(
        content, lambda path: read_layer_file(target, path, options, DEFAULT_LIMITS)
    )
    after = changed(found, change)
    numbers = {name: column.numbers for name, column in change.columns.items()}
    warnings = warnings_of(change)
    return SimpleNamespace(
        map=after, graph=after.graph, numbers=numbers, totals=totals, warnings=warnings
    )


def refused(action, *arguments, **options):
    try:
        action(*arguments, **options)
    except BurstfrontError as error:
        return error.detail
    raise AssertionError("it was accepted")
