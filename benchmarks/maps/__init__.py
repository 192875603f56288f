"""Reading maps and writing plans."""

NAMES = ("ingest", "layers", "export")
