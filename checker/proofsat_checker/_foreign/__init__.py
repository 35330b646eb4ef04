"""Other solvers' proofs and models, and the syntax of proof files. No answer of ours rests here."""
