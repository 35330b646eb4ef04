"""An engine that lies at random, under every public entry point.

The engine is not trusted, so whatever it says, each result must be right by brute force or be
refused with `CertificationError`. `lies.py` has what may be said, `liar.py` says it, `meddling.py`
abuses all else that a search is handed, and `truth.py` judges.

To cover another entry point, write a function of a `Trial` and list it in `entries.py`.
"""
