"""From the proof steps of several workers to one proof. Nothing is judged here."""
