"""Proves the kernel with Why3, then shows that the proof can fail. See `make verify`."""
