"""Sharing out a layer of counts on a large map, through HTTP."""

from benchmarks.harness import Results, table
from benchmarks.inputs.generated_maps import write_generated_layer
from benchmarks.maps.ingest import measured
from benchmarks.service.stack import generated_map, throwaway_stack

UNITS, QUICK_UNITS = 250_000, 5_000
UNITS_IN_A_POLYGON = 25
SHARES = (0.1, 1)


def measure(quick: bool) -> Results:
    units, layers = QUICK_UNITS if quick else UNITS, []
    polygons = units // UNITS_IN_A_POLYGON
    with throwaway_stack(workers=1) as (stack, client):
        ready = generated_map(stack, units).upload(client, timeout=900)
        for number, share in enumerate(SHARES):
            path = stack.path / f"layer-{number}.gpkg"
            votes = write_generated_layer(path, units, polygons, share)
            with measured(stack, path) as figures:
                added = client.add_layer(ready, path, "counts", columns="V", name=f"V{number}")
            (total,) = added["report"]["totals"]
            if abs(total["on_map"] - votes) > 1e-6 * votes:
                raise AssertionError(f"{total} of {votes} were shared out")
            layers.append({"polygons": round(share * polygons), **figures})
    return {"units": units, "layers": layers}


def report(results: Results) -> str:
    rows = [
        (
            f"{each['polygons']:,}",
            f"{each['seconds']:.1f}",
            f"{each['shared_once'] / 2**20:,.0f}",
            f"{each['peak'] / 2**20:,.0f}",
        )
        for each in results["layers"]
    ]
    return f"""
## Layers

A layer of counts on a generated map of {results["units"]:,} units, by the clock from the start of
the upload to the answer. Each polygon is about {UNITS_IN_A_POLYGON} units, shifted by a metre
and in another coordinate system, so every unit along a border is cut. Memory is that of the
API, its readers and the ingest worker together.

{table(["Polygons", "Seconds", "Peak PSS, MiB", "Peak RSS, MiB"], rows)}
"""
