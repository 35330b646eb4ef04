"""Symmetry, counting, parity and local search beside a one-shot search. Start at one_shot.py.

Nothing here is trusted. A finding is a sum of constraints, and it reaches the checker as an
ordinary proof, with RAT steps only to define new variables.
"""
