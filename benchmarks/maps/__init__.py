"""Reading maps and writing plans."""

NAMES = ("ingest", "export")
