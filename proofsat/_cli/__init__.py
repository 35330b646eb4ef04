"""The `proofsat` command. It parses arguments and prints; the library does the work."""
