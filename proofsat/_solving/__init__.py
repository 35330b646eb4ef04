"""What runs a search for a judge, and a whole job on one core."""
