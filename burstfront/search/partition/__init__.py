"""The graph that a search moves on, and the working plan with its running totals."""
