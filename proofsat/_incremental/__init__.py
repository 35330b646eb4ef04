"""The parts behind `Solver`."""
