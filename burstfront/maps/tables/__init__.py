"""Tables that are joined to units by id."""
