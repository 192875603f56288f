"""The connection, the tables and their schema."""
