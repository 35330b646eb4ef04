"""Unsatisfiable cores and correction sets, in plain Python on top of the checked engine.

Inside, constraints are *groups* of clauses, numbered from 1 in input order. Group 0 is hard.
"""
