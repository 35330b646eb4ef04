"""Several engines on one formula, on any `Executor`. Start reading at solve.py.

They search side by side and share their best lemmas. While that promises to be quick, they split
the formula into *cubes* instead: tuples of literals, solved as assumptions (Heule, Kullmann,
Wieringa and Biere, 2011). Nothing here is trusted. Either each engine has a checker beside it,
which vouches for what leaves, or else their steps become one stream for the judge's checker.
"""
