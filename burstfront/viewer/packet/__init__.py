"""A plan's packet: one printable page, with no script and nothing to fetch."""
