"""The search for cores. The checker puts the questions and makes the claims.

Constraints are *groups* of clauses, numbered from 1 in input order. Group 0 is hard.
"""
