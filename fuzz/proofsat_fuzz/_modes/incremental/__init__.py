"""Sequences of calls on one `Solver`, each judged against a plain record of what it was told.

A case's `calls` are a name and its arguments. A call that does not fit the state is skipped, so any
part of a sequence is a sequence, and can be reduced like a formula. Reproducers hold the names, so
each must keep its meaning.
"""
