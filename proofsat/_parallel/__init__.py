"""Cube and conquer (Heule, Kullmann, Wieringa and Biere, 2011) on any `Executor`.

A *cube* is a tuple of literals, solved as assumptions. Nothing here is trusted: the workers' steps
and the proof that the cubes cover everything become one stream, which goes to the usual checker.
"""
