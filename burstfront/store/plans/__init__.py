"""Plans that users save."""
