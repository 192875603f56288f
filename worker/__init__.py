"""The Celery workers and the sweep."""
