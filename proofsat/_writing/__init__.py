"""What goes to files: proofs and formulas."""
