"""Files that are read while their sender waits, in processes apart from the API."""
