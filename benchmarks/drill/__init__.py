"""The fault drill."""

NAMES = ("drill",)
