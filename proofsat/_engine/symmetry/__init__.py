"""Finding symmetries of the clauses, and the steps that break them. See breaker.py."""
