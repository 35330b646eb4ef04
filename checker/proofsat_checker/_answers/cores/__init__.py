"""Cores and correction sets, and the claims that they are minimal, smallest or all there are.

Constraints are *groups* of clauses, numbered from 1 in input order. Group 0 is hard.
"""
