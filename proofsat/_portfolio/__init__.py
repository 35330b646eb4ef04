"""Several methods that take turns at one question. Start reading at turns.py, then hybrid.py.

Nothing here is trusted. All work is counted in ticks, about 20 ns each.
"""
