"""What every route shares: keys, errors, paging, caching, rate limits and tracing."""
