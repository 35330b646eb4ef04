"""proofsat."""
