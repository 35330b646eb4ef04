"""Rules in the user's own terms: what an expression means, its translation, and the answers.

A solution is evaluated on the expressions. A refutation is of their translation, which is
therefore trusted. Start reading at expression.py, then whole.py.
"""
