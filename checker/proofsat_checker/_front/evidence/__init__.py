"""The folders that `write_evidence` writes, and their check."""
