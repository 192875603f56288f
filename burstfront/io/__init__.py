"""The files, frames, values and terminal of the user, for the client and local search alike."""
