"""`solve`, and what runs an engine for any call."""
