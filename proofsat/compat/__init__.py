"""The interfaces of other SAT libraries, on top of proofsat."""
