"""The answers that users get. Only this package makes them, and only after checking them.

It holds the user's clauses and puts the questions. A search, which is not trusted, offers evidence.
Start reading at judge.py.
"""
