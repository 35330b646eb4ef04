"""Switches off each check in turn, and shows a test that then fails. `make mutants` runs it."""
