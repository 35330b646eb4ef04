"""Simplification between stretches of search. Start reading at rounds.py."""
