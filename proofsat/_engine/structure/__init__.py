"""Finding constraints among the original clauses, and proving sums of them. See extractor.py."""
