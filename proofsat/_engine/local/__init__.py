"""Local search on the given clauses, beside the engine. Start reading at climber.py."""
