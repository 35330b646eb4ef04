"""The parts of the state, each a class with its own invariant. state.py puts them together."""
