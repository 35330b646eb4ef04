"""Other people's solver libraries, driven through sequences of calls.

A sequence has three kinds of `Call`: `add` with its clauses, `solve` with its assumptions as picks,
and `learn`, which asks for the learnt clauses of up to so many literals.
"""
