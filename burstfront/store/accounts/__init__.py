"""Users, keys and quotas."""
